//! Runs a command on some input. Its streams are files, so it cannot block on a pipe.

use anyhow::{Context, Result, anyhow, bail};
use std::fs::File;
use std::io::{Read, Seek, Write};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const MAX_REPLY_BYTES: u64 = 256 << 20;
const STDERR_LINES_SHOWN: usize = 6;

/// What the command printed, or `None` if it was still running at the timeout.
pub(super) fn exchange(command: &str, input: &str, timeout: Duration) -> Result<Option<Vec<u8>>> {
    let words =
        shlex::split(command).ok_or_else(|| anyhow!("its command has an unclosed quote"))?;
    let (program, args) = words.split_first().ok_or_else(|| anyhow!("its command is empty"))?;
    let (mut stdin, mut stdout, mut stderr) =
        (tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?);
    stdin.write_all(input.as_bytes())?;
    stdin.rewind()?;
    let mut command = Command::new(program);
    command
        .args(args)
        .stdin(Stdio::from(stdin))
        .stdout(stdout.try_clone()?)
        .stderr(stderr.try_clone()?);
    let mut child = command.spawn().with_context(|| format!("cannot start `{program}`"))?;

    let start = Instant::now();
    let status = loop {
        if let Some(status) = child.try_wait()? {
            break status;
        }
        let is_flooding = stdout.metadata()?.len() + stderr.metadata()?.len() > MAX_REPLY_BYTES;
        if is_flooding || start.elapsed() > timeout {
            child.kill()?;
            child.wait()?;
            if is_flooding {
                bail!("it printed more than the limit of {} MiB", MAX_REPLY_BYTES >> 20);
            }
            return Ok(None);
        }
        std::thread::sleep(
            (start.elapsed() / 10).clamp(Duration::from_micros(200), Duration::from_millis(10)),
        );
    };
    if !status.success() {
        let complaint = String::from_utf8_lossy(&contents(&mut stderr)?).into_owned();
        let lines: Vec<String> =
            complaint.lines().map(|line| format!("\n  | {line:.300}")).collect();
        bail!(
            "it ended with {status}{}",
            lines[lines.len().saturating_sub(STDERR_LINES_SHOWN)..].concat()
        );
    }
    contents(&mut stdout).map(Some)
}

fn contents(file: &mut File) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(MAX_REPLY_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}
