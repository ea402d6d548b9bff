//! The `mwot` command.

fn main() -> std::process::ExitCode {
    esorun::cli::mwot()
}
