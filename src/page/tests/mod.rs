//! Tests of the page's logic.
