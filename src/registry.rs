//! Allocators by name.

use crate::suggest::did_you_mean;
use anyhow::{Result, anyhow};
use quadc_midend::allocators::{DEFAULT_BUDGET, built_in};
use quadc_midend::regalloc::Allocator;

/// The built-in allocators, and any that you add.
pub struct Registry {
    allocators: Vec<Box<dyn Allocator>>,
}

impl Default for Registry {
    fn default() -> Self {
        Self::new()
    }
}

impl Registry {
    /// The built-in allocators.
    pub fn new() -> Self {
        Self::with_budget(DEFAULT_BUDGET)
    }

    /// The built-in allocators, with this bound on the work of `optimal`, as `--budget` gives it.
    pub fn with_budget(budget: u64) -> Self {
        Self { allocators: built_in(budget) }
    }

    /// Adds an allocator, in place of any that has its name.
    pub fn register(&mut self, allocator: impl Allocator + 'static) {
        self.allocators.retain(|other| other.name() != allocator.name());
        self.allocators.push(Box::new(allocator));
    }

    /// All of them, in the order that they were added.
    pub fn all(&self) -> Vec<&dyn Allocator> {
        self.allocators.iter().map(Box::as_ref).collect()
    }

    /// The one of that name. The error suggests a near one.
    pub fn get(&self, name: &str) -> Result<&dyn Allocator> {
        self.all().into_iter().find(|allocator| allocator.name() == name).ok_or_else(|| {
            let names: Vec<&str> =
                self.allocators.iter().map(|allocator| allocator.name()).collect();
            let suggestion = did_you_mean(name, names.iter().copied());
            anyhow!("there is no allocator `{name}`{suggestion}\n  there are {}", names.join(", "))
        })
    }
}

pub(crate) fn is_built_in(name: &str) -> bool {
    built_in(DEFAULT_BUDGET).iter().any(|allocator| allocator.name() == name)
}
