//! Replaces small local arrays and structures by one variable for each element.

use crate::tac::{Address, Base, Class, Function, ObjectId, Operation, Var, VarData};
use cranelift_entity::SecondaryMap;
use std::collections::BTreeMap;

pub(super) const MAX_ELEMENTS: usize = 32;

#[derive(Clone, Default)]
struct Usage {
    /// Whether its address is taken, or it is volatile, or accessed in ways that overlap.
    must_stay: bool,
    /// By their start, in bytes.
    elements: BTreeMap<i64, Element>,
}

#[derive(Clone, Copy, PartialEq)]
struct Element {
    end: i64,
    class: Class,
}

/// Says whether anything changed.
pub(super) fn replace_objects(function: &mut Function) -> bool {
    // See how each object is accessed.
    let mut usages = SecondaryMap::<ObjectId, Usage>::new();
    for inst in function.insts() {
        if let Operation::FrameAddress(object, ..) = inst.op {
            usages[object].must_stay = true;
        } else if let Some(address @ &Address { base: Base::Frame(object), .. }) = inst.op.address()
        {
            let (usage, bytes) = (&mut usages[object], address.bytes());
            let element = Element { end: bytes.end, class: address.width.class() };
            usage.must_stay |= address.is_volatile
                || *usage.elements.entry(bytes.start).or_insert(element) != element;
        }
    }
    // Make a variable for each element of those that are only accessed in separate pieces.
    let mut variables = BTreeMap::<(ObjectId, i64), Var>::new();
    for (object, Usage { must_stay, elements }) in usages.iter() {
        let overlaps =
            elements.values().zip(elements.keys().skip(1)).any(|(it, &next)| it.end > next);
        if *must_stay || overlaps || elements.len() > MAX_ELEMENTS {
            continue;
        }
        for (&start, &Element { class, .. }) in elements {
            let name = &function.objects[object].name;
            let name = if elements.len() == 1 {
                name.clone()
            } else {
                format!("{name}.at{}", start.unsigned_abs()).into()
            };
            variables.insert(
                (object, start),
                function.vars.push(VarData { name: Some(name), home: None, class }),
            );
        }
    }
    if variables.is_empty() {
        return false;
    }
    // Their loads and stores become copies.
    for inst in function.blocks.values_mut().flatten() {
        if let Some(address @ &Address { base: Base::Frame(object), .. }) = inst.op.address()
            && let Some(&var) = variables.get(&(object, address.bytes().start))
        {
            inst.access_variable_instead(var);
        }
    }
    function.zero_undefined_variables();
    true
}
