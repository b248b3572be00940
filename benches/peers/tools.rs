//! Finds gcc and clang, and runs them.

use anyhow::{Context, Result, bail};
use std::path::PathBuf;
use std::process::Command;
use std::{env, fmt, fs};

const GCC: &str = "riscv64-unknown-elf-gcc";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Family {
    Gcc,
    Clang,
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Gcc => "gcc",
            Self::Clang => "clang",
        })
    }
}

/// A compiler for RV32IM that is installed.
#[derive(PartialEq, Eq, Hash)]
pub struct Peer {
    pub family: Family,
    pub version: String,
    driver: PathBuf,
    /// The `ld.lld` of clang's version. gcc finds its own linker.
    linker: Option<PathBuf>,
}

impl Peer {
    pub fn find(family: Family) -> Result<Self> {
        let (driver, linker) = match family {
            Family::Gcc => {
                let missing = || format!("{GCC} is not on PATH; install gcc-riscv64-unknown-elf");
                (on_path(GCC).with_context(missing)?, None)
            }
            Family::Clang => {
                let suffix = newest_clang_suffix();
                let driver = on_path(&format!("clang{suffix}"))
                    .context("no clang is on PATH; install clang-22 and lld-22")?;
                let linker = on_path(&format!("ld.lld{suffix}")).with_context(|| {
                    format!("ld.lld{suffix} is not on PATH; install lld{suffix}")
                })?;
                (driver, Some(linker))
            }
        };
        let version = run(Command::new(&driver).arg("-dumpversion"))?.trim().to_string();
        Ok(Self { family, version, driver, linker })
    }

    /// The compiler, set to RV32IM without any library.
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.driver);
        if self.family == Family::Clang {
            command.arg("--target=riscv32-unknown-elf");
        }
        if let Some(linker) = &self.linker {
            command.arg("-fuse-ld=lld").arg(format!("--ld-path={}", linker.display()));
        }
        // A linker that relaxes would reach statics through one more register.
        command.args(["-march=rv32im", "-mabi=ilp32", "-mno-relax", "-nostdlib", "-w"]);
        command
    }
}

/// Gives what a tool prints. If it fails, the error is the line that best says why.
pub fn run(command: &mut Command) -> Result<String> {
    let output = command.env("LC_ALL", "C").output();
    let output =
        output.with_context(|| format!("cannot run {}", command.get_program().display()))?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).into());
    }
    // What comes before these words is a place, often in a temporary file.
    let messages = String::from_utf8_lossy(&output.stderr);
    for line in messages.lines() {
        if let Some(start) = line.find("undefined reference") {
            bail!("{}", &line[start..]);
        }
        if let Some((_, message)) = line.split_once("error: ") {
            bail!("{}", message.trim_start_matches("<unknown>:0:0: "));
        }
    }
    bail!("{} fails with {}", command.get_program().display(), output.status)
}

fn folders_of_path() -> Vec<PathBuf> {
    env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect()
}

fn on_path(name: &str) -> Option<PathBuf> {
    folders_of_path().into_iter().map(|folder| folder.join(name)).find(|path| path.is_file())
}

/// `-22` if the newest `clang-N` is `clang-22`, and empty if there is none.
fn newest_clang_suffix() -> String {
    let mut newest: Option<u32> = None;
    for folder in folders_of_path() {
        let Ok(entries) = fs::read_dir(folder) else { continue };
        for entry in entries.flatten() {
            if let Some(version) = entry.file_name().to_string_lossy().strip_prefix("clang-") {
                newest = newest.max(version.parse().ok());
            }
        }
    }
    newest.map(|version| format!("-{version}")).unwrap_or_default()
}
