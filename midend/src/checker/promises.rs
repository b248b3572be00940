//! The part of a function's promise that its allocations do not show.
//!
//! An allocation proves that the callee-saved registers hold their entry values at each leave. That
//! leaves out what a tail call's callee does afterwards, and any class that is not allocated.

use crate::analysis::{Callee, Cfg};
use crate::regalloc::Promises;
use crate::tac::{Class, FuncId, Module, Storage};

#[derive(Debug, thiserror::Error)]
#[error("{function} promises to preserve {class} registers that {culprit} may overwrite")]
pub struct BrokenPromise {
    function: String,
    class: Class,
    culprit: String,
}

pub fn check_promises(module: &Module, promises: &Promises) -> Result<(), BrokenPromise> {
    let name = |callee: Option<FuncId>| match callee {
        Some(id) => format!("`{}`", module.functions[id].name),
        None => "a call through a pointer".into(),
    };
    // The sets nest, so their sizes are enough to compare them.
    let check = |promiser: Option<FuncId>, callee: Option<FuncId>, class: Class| {
        if promises.clobbered_by(callee, class).len()
            <= promises.clobbered_by(promiser, class).len()
        {
            return Ok(());
        }
        Err(BrokenPromise { function: name(promiser), class, culprit: name(callee) })
    };

    for global in module.globals.values() {
        if let Storage::Code(id) = global.storage {
            for class in Class::ALL {
                check(None, Some(id), class)?;
            }
        }
    }
    for (id, function) in &module.functions {
        let cfg = Cfg::new(function);
        let may_leave = cfg.leading_to(|block| function.terminator(block).op.leaves());
        let allocated = function.classes();
        for inst in cfg.blocks().filter(|&it| may_leave[it]).flat_map(|it| &function.blocks[it]) {
            for class in Class::ALL {
                if Callee::of(&inst.op).is_some()
                    && (inst.op.hands_over() || !allocated.contains(&class))
                {
                    check(Some(id), inst.op.callee(), class)?;
                }
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::regalloc::Conventions;

    /// The error if `callee` may overwrite all four registers of the class, and `caller` only two.
    fn verdict(body: &str, class: Class) -> Option<String> {
        let text = format!("function callee() {{\nreturn\n}}\nfunction caller() {{\n{body}\n}}");
        let module = crate::tac::parse("test.tac", &text).unwrap();
        let mut promises = Promises::uniform(Conventions::new(4, 4, 0).unwrap());
        promises.set(Some(FuncId::from_u32(1)), class, 2);
        check_promises(&module, &promises).err().map(|error| error.to_string())
    }

    #[test]
    fn a_callee_may_overwrite_more_only_where_the_caller_can_save_it() {
        assert_eq!(verdict("callee()", Class::Integer), None);
        assert_eq!(
            verdict("tailcall callee()", Class::Integer).unwrap(),
            "`caller` promises to preserve integer registers that `callee` may overwrite"
        );
        assert!(verdict("callee()", Class::Float).is_some());
        assert_eq!(verdict("callee()\n@exit(0)", Class::Float), None);
    }
}
