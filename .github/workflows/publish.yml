# Publishes the site to GitHub Pages from main, and attaches the downloads to the release of a tag.
# All the work is in scripts/. docs/hosting.md says what a repository has to switch on.
name: Publish

on:
  push:
    branches: [main]
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

concurrency: publish-${{ github.ref }}

defaults:
  run:
    shell: bash

jobs:
  site:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v5
      - id: pages
        uses: actions/configure-pages@v5
        # Without Pages the site has no address, but a release still gets its files.
        continue-on-error: true
      - run: scripts/package --address "${ADDRESS:+$ADDRESS/}"
        env:
          ADDRESS: ${{ steps.pages.outputs.base_url }}
      - uses: actions/upload-pages-artifact@v4
        with:
          path: dist
      - uses: actions/upload-artifact@v4
        with:
          name: release-site
          path: release

  pages:
    if: github.ref_type == 'branch'
    needs: site
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v4

  native:
    if: github.ref_type == 'tag'
    strategy:
      matrix:
        # The oldest Ubuntu, so that its files also run on older systems.
        system: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: scripts/package-native
      - uses: actions/upload-artifact@v4
        with:
          name: release-${{ matrix.system }}
          path: release

  release:
    needs: [site, native]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          pattern: release-*
          merge-multiple: true
          path: release
      - run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" release/* --clobber
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
