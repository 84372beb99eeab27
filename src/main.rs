//! The `bantam` command.

#[global_allocator]
static ALLOCATOR: bantam::cli::Allocator = bantam::cli::Allocator;

fn main() -> std::process::ExitCode {
    bantam::cli::main()
}
