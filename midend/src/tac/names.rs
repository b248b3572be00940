//! Unique names for what a function mentions.

use super::{Function, Module, ObjectId, Var};
use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Hands out each name once; a repeat gets a suffix, as in `i.1`.
#[derive(Default)]
pub struct NameSet {
    repeats: FxHashMap<Arc<str>, u32>,
}

impl NameSet {
    pub fn contains(&self, name: &str) -> bool {
        self.repeats.contains_key(name)
    }

    pub fn claim(&mut self, wanted: &str) -> Arc<str> {
        self.claim_unless(wanted, |_| false)
    }

    fn claim_unless(&mut self, wanted: &str, is_reserved: impl Fn(&str) -> bool) -> Arc<str> {
        let wanted: Arc<str> = wanted.into();
        let mut name = wanted.clone();
        while self.contains(&name) || is_reserved(&name) {
            let repeats = self.repeats.entry(wanted.clone()).or_default();
            *repeats += 1;
            name = format!("{wanted}.{repeats}").into();
        }
        self.repeats.insert(name.clone(), 0);
        name
    }
}

/// A function's variables and objects, named apart from each other and from every global.
pub struct Names {
    pub vars: PrimaryMap<Var, Arc<str>>,
    pub objects: PrimaryMap<ObjectId, Arc<str>>,
}

impl Module {
    pub fn global_names(&self) -> NameSet {
        let repeats = self.globals.values().map(|global| (global.name.as_str().into(), 0));
        NameSet { repeats: repeats.collect() }
    }
}

impl Names {
    pub fn new(module: &Module, globals: &NameSet, function: &Function) -> Self {
        let mut locals = NameSet::default();
        let mut claim = |name: &str| locals.claim_unless(name, |name| globals.contains(name));
        let objects = function.objects.values().map(|object| claim(&object.name)).collect();
        let unused: Arc<str> = "%0".into();
        let mut vars: PrimaryMap<Var, Arc<str>> = function
            .vars
            .values()
            .map(|var| match (var.home, &var.name) {
                (Some(home), _) => module.globals[home].name.as_str().into(),
                (None, Some(name)) => claim(name),
                (None, None) => unused.clone(),
            })
            .collect();
        // Temporaries are numbered as they are first assigned, whatever their ids.
        let mut temporaries = 0;
        for var in function.params.iter().copied().chain(function.insts().filter_map(|it| it.dst)) {
            if Arc::ptr_eq(&vars[var], &unused) {
                temporaries += 1;
                vars[var] = format!("%{temporaries}").into();
            }
        }
        Self { vars, objects }
    }
}
