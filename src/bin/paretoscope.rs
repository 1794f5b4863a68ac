//! The `paretoscope` command.

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    paretoscope::command_line()
}

#[cfg(target_arch = "wasm32")]
fn main() {}
