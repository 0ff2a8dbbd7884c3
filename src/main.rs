//! The `tristack` command.

fn main() -> std::process::ExitCode {
    tristack::cli::main()
}
