//! The attributes of functions: that one is rarely called, or runs before or after `main`.

use super::{Checker, Result};
use crate::syntax::ast::{Declaration, External, FunctionAttribute};
use crate::typed::{Entity, Hook, HookKind};

impl Checker<'_> {
    /// To each function that the declaration has just declared.
    pub(super) fn apply_attribute(
        &mut self,
        attribute: FunctionAttribute,
        external: &External,
    ) -> Result<()> {
        let declarators = match external {
            External::Function(definition) => vec![&definition.declarator],
            External::Declaration(Declaration::Names(_, all)) => {
                all.iter().map(|it| &it.0).collect()
            }
            External::Declaration(Declaration::StaticAssert(..)) => Vec::new(),
        };
        for name in declarators.iter().flat_map(|it| &it.name) {
            let linked = self.linked_by_name.get(&name.name).map(|&index| &self.linked[index]);
            let Some(Entity::Function(function)) = linked.map(|it| it.entity) else { continue };
            let (kind, priority) = match attribute {
                FunctionAttribute::RarelyCalled => {
                    self.program.functions[function].is_rarely_called = true;
                    continue;
                }
                FunctionAttribute::Constructor(priority) => (HookKind::Constructor, priority),
                FunctionAttribute::Destructor(priority) => {
                    // It is given to `atexit` before anything else is.
                    self.program.functions[function].is_address_taken = true;
                    (
                        HookKind::Destructor { atexit: self.runtime_function("atexit", name.span) },
                        priority,
                    )
                }
            };
            if declarators.len() > 1 {
                return self
                    .fail(name.span, "a constructor or a destructor must be declared alone");
            }
            let hook = Hook { function, kind, priority };
            if !self.program.hooks.contains(&hook) {
                self.program.hooks.push(hook);
            }
        }
        Ok(())
    }
}
