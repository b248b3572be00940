//! The ways in which a peer may build a program, and the flags of each.

use crate::rv32::Registers;
use crate::tools::{Family, Peer};
use std::fmt;
use std::process::Command;

/// How much the compiler sees, and may assume.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Scope {
    /// A file at a time, and no more assumptions than quadc makes.
    File,
    /// The program and its library at once, with built-in functions and strict aliasing.
    WholeProgram,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Aim {
    /// The compiler's defaults.
    Speed,
    /// Without the passes that spend registers to save time.
    Traffic,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Build<'a> {
    pub peer: &'a Peer,
    pub registers: Registers,
    pub level: u8,
    pub scope: Scope,
    pub aim: Aim,
}

impl<'a> Build<'a> {
    /// Every combination, the plainest first.
    pub fn all(peers: &'a [Peer], registers: Registers) -> Vec<Self> {
        let mut builds = Vec::new();
        for peer in peers {
            for level in [2, 3] {
                for scope in [Scope::File, Scope::WholeProgram] {
                    for aim in [Aim::Speed, Aim::Traffic] {
                        builds.push(Self { peer, registers, level, scope, aim });
                    }
                }
            }
        }
        builds
    }

    /// The compiler with this build's flags. They are the same for compiling and for linking, since
    /// a whole program's code is made at link time.
    pub fn command(&self) -> Command {
        let mut command = self.peer.command();
        command.arg(format!("-O{}", self.level));
        for register in self.registers.reserved() {
            command.arg(format!("-ffixed-x{register}"));
        }
        command.args(self.scope_flags()).args(self.aim_flags());

        // Code generation in clang's linker takes its options by another way.
        for option in self.llvm_options() {
            command.args(["-mllvm", option, &format!("-Wl,-mllvm,{option}")]);
        }
        // quadc's machine makes a misaligned access at the price of any other.
        command.arg("-mno-strict-align");
        command
    }

    fn scope_flags(&self) -> &[&str] {
        match (self.scope, self.peer.family) {
            (Scope::File, _) => &["-fno-builtin", "-fno-strict-aliasing"],
            (Scope::WholeProgram, Family::Gcc) => {
                &["-flto", "-flto-partition=one", "-fipa-pta", "-fipa-ra"]
            }
            // The linker internalizes every function but `main`. LLVM 22 crashes when it turns
            // `malloc` and `memset` into a `calloc` whose body it has.
            (Scope::WholeProgram, Family::Clang) => &["-flto", "-fno-builtin-calloc"],
        }
    }

    fn aim_flags(&self) -> &[&str] {
        match (self.aim, self.peer.family) {
            (Aim::Traffic, Family::Gcc) => &[
                "-fno-schedule-insns",
                "-fira-loop-pressure",
                "-fno-move-loop-invariants",
                "-fno-ivopts",
            ],
            _ => &[],
        }
    }

    fn llvm_options(&self) -> Vec<&str> {
        let mut options = Vec::new();
        if self.peer.family == Family::Clang {
            if self.scope == Scope::WholeProgram {
                options.push("-enable-ipra");
            }
            if self.aim == Aim::Traffic {
                options.extend(["-disable-machine-licm", "-disable-lsr"]);
            }
        }
        options
    }
}

impl fmt::Display for Build<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} -O{}", self.peer.family, self.level)?;
        if self.scope == Scope::WholeProgram {
            f.write_str(" whole")?;
        }
        if self.aim == Aim::Traffic {
            f.write_str(" traffic")?;
        }
        Ok(())
    }
}
