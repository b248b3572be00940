//! The checker's state: a set of facts of the form "this location holds this variable's value".

use crate::regalloc::{Location, Reg};
use crate::tac::Var;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(super) type Fact = (Var, Location);
type Holders = SmallVec<[Var; 4]>;

/// Indexed both ways, so that every update costs only what it changes.
pub(crate) struct Facts {
    registers: Vec<Holders>,
    memory: FxHashMap<Location, Holders>,
    places: SecondaryMap<Var, SmallVec<[Location; 2]>>,
}

impl Facts {
    pub fn new() -> Self {
        Self {
            registers: vec![Holders::new(); 64],
            memory: FxHashMap::default(),
            places: SecondaryMap::new(),
        }
    }

    pub fn reset(&mut self, facts: &[Fact]) {
        let in_registers = self.registers.iter_mut().flat_map(|held| held.drain(..));
        let in_memory = std::mem::take(&mut self.memory).into_values().flatten();
        for var in in_registers.chain(in_memory) {
            self.places[var].clear();
        }
        for &(var, location) in facts {
            self.add(var, location);
        }
    }

    /// The facts about `vars`, sorted if those are.
    pub fn about(&self, vars: &[Var]) -> Vec<Fact> {
        let mut facts = Vec::with_capacity(vars.len());
        for &var in vars {
            let start = facts.len();
            facts.extend(self.places[var].iter().map(|&location| (var, location)));
            facts[start..].sort_unstable();
        }
        facts
    }

    pub fn holds(&self, location: Location, var: Var) -> bool {
        self.places[var].contains(&location)
    }

    pub fn held_in(&self, location: Location) -> &[Var] {
        match location {
            Location::Register(reg) => &self.registers[reg.index()],
            _ => self.memory.get(&location).map_or(&[], |held| held),
        }
    }

    pub fn places_of(&self, var: Var) -> &[Location] {
        &self.places[var]
    }

    fn holders(&mut self, location: Location) -> &mut Holders {
        match location {
            Location::Register(reg) => &mut self.registers[reg.index()],
            _ => self.memory.entry(location).or_default(),
        }
    }

    pub fn add(&mut self, var: Var, location: Location) {
        self.holders(location).push(var);
        self.places[var].push(location);
    }

    /// The location now holds just `vars`.
    pub fn fill(&mut self, location: Location, vars: &[Var]) {
        for var in std::mem::take(self.holders(location)) {
            self.places[var].retain(|place| *place != location);
        }
        for &var in vars {
            self.add(var, location);
        }
    }

    pub fn copy(&mut self, from: Location, to: Location) {
        self.fill(to, &Holders::from_slice(self.held_in(from)));
    }

    pub fn swap(&mut self, a: Reg, b: Reg) {
        let was_in_b = Holders::from_slice(self.held_in(b.into()));
        self.copy(a.into(), b.into());
        self.fill(a.into(), &was_in_b);
    }

    /// Every copy of the variable is stale.
    pub fn forget(&mut self, var: Var) {
        for location in std::mem::take(&mut self.places[var]) {
            self.holders(location).retain(|held| *held != var);
        }
    }

    /// `dst` now has the value of `source`, wherever that is.
    pub fn alias(&mut self, dst: Var, source: Var) {
        let places = self.places[source].clone();
        self.forget(dst);
        for location in places {
            self.add(dst, location);
        }
    }
}
