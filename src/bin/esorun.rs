//! The `esorun` command.

fn main() -> std::process::ExitCode {
    esorun::cli::esorun()
}
