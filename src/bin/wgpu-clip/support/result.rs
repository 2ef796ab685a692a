//! The result type of the command.

/// The result of a step of a command. An error is a message for the user.
pub type CliResult<T> = Result<T, Box<dyn std::error::Error>>;
