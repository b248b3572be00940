//! An allocator in any language: a command that reads one function as JSON and prints its answer.
//! docs/your-allocator.md has the protocol.

mod process;
mod reply;
mod request;

use quadc_midend::regalloc::{Allocation, Allocator, AllocatorError, Log, Problem};
use std::sync::OnceLock;
use std::time::Duration;

const PROTOCOL_VERSION: u32 = 1;

/// An allocator that is a command, as `--alloc exec:COMMAND` names it.
pub struct External {
    name: String,
    command: String,
    timeout: Duration,
    /// Once it has hung, later functions fail at once rather than wait in turn.
    hang: OnceLock<String>,
}

impl External {
    /// The command is split into words as a shell would, but no shell runs it. It is started once
    /// for each function, and stopped after `timeout`.
    pub fn new(command: &str, timeout: Duration) -> Self {
        Self {
            name: format!("exec:{command}"),
            command: command.into(),
            timeout,
            hang: OnceLock::new(),
        }
    }
}

impl Allocator for External {
    fn name(&self) -> &str {
        &self.name
    }

    fn allocate(&self, problem: &Problem, log: &mut Log) -> Result<Allocation, AllocatorError> {
        if let Some(message) = self.hang.get() {
            return Err(message.clone().into());
        }
        let request = request::describe(problem).to_string() + "\n";
        match process::exchange(&self.command, &request, self.timeout)
            .map_err(|error| format!("{error:#}"))?
        {
            Some(reply) => {
                Ok(reply::read(&reply, problem, log).map_err(|error| format!("{error:#}"))?)
            }
            None => {
                let seconds = self.timeout.as_secs_f64();
                let message = || {
                    format!(
                        "it timed out after {seconds} s on `{}` (raise the limit with --exec-timeout)",
                        problem.name()
                    )
                };
                Err(self.hang.get_or_init(message).clone().into())
            }
        }
    }
}
