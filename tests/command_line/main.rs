//! The `paretoscope` command as its users run it.

#![cfg(not(target_arch = "wasm32"))]

mod certify;
mod cited;
mod classroom;
#[cfg(unix)]
mod experiment;
mod models;
mod parts;
mod printing;
mod solve;
mod solvers;
mod tools;
mod workbooks;

use std::fs;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_paretoscope");

/// A temporary folder to run in, which starts with the fixtures.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        let fixtures = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
        for file in
            [fixtures.join("format-1"), fixtures].iter().flat_map(|folder| fs::read_dir(folder).unwrap())
        {
            let path = file.unwrap().path();
            if path.is_file() {
                fs::copy(&path, folder.0.path().join(path.file_name().unwrap())).unwrap();
            }
        }
        folder
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The program with these arguments, which spaces separate.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command
    }

    fn text(&self, arguments: &str) -> String {
        succeeded(self.command(arguments).output().unwrap())
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{arguments} --json"))).unwrap()
    }

    /// Asserts that the command prints nothing, and exits with `status` and a message with these words.
    fn assert_fails(&self, arguments: &str, status: i32, words: &str) {
        let output = self.command(arguments).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(status) && message.contains(words), "{arguments}: {output:?}");
        assert!(output.stdout.is_empty(), "{arguments}: {output:?}");
    }
}

fn succeeded(output: Output) -> String {
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[cfg(unix)]
fn signal(name: &str, child: &std::process::Child) {
    succeeded(Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).output().unwrap());
}

/// The exact costs of a result's front.
fn exact(result: &Value) -> Vec<&Value> {
    result["front"].as_array().unwrap().iter().map(|point| &point["exact"]).collect()
}
