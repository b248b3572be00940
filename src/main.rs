fn main() -> std::process::ExitCode {
    quadc::cli::main()
}
