//! The `e903` command.

fn main() -> std::process::ExitCode {
    elliott903::cli_main()
}
