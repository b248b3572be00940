//! Runs passes on a module, and lets a watcher see it after each.

use super::whole_program::Start;
use super::{Context, Pointers, Shared};
use crate::tac::{Function, Module};

/// It is given the name of each pass, and the module as that has left it.
pub type Watcher<'a> = dyn FnMut(&str, &Module) + 'a;

pub(super) struct Passes<'a> {
    module: &'a mut Module,
    watcher: &'a mut Watcher<'a>,
    /// These stay true through the passes that work on one function at a time.
    shared: Option<Shared>,
    pointers: Option<Pointers>,
}

impl<'a> Passes<'a> {
    pub fn new(module: &'a mut Module, watcher: &'a mut Watcher<'a>) -> Self {
        Self { module, watcher, shared: None, pointers: None }
    }

    pub fn module(&self) -> &Module {
        self.module
    }

    /// Runs a pass on every function, in parallel.
    pub fn each(&mut self, name: &str, pass: impl Fn(&Context, &mut Function) + Sync) {
        let shared = self.shared.get_or_insert_with(|| Shared::new(self.module));
        shared.for_each_function(self.module, self.pointers.as_ref(), pass);
        (self.watcher)(name, self.module);
    }

    /// Runs a pass that may change anything, even which functions there are.
    pub fn whole(&mut self, name: &str, pass: impl FnOnce(&mut Module)) {
        self.forget_analyses();
        pass(self.module);
        (self.watcher)(name, self.module);
    }

    /// The passes that follow may know where pointers lead. None may give a frame other objects.
    pub fn analyse_pointers(&mut self, start: Start) {
        self.forget_analyses();
        self.pointers = Some(start.analyse_pointers(self.module));
    }

    /// The next pass gets fresh ones, which may be sharper.
    pub fn forget_analyses(&mut self) {
        (self.shared, self.pointers) = (None, None);
    }
}
