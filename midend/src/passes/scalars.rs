//! Replaces small local arrays and structures by one variable for each element.
//!
//! It needs constant indices to have been folded into the accesses, as `propagate` does. It leaves copies,
//! and a zero for an element that may be read before it is stored. It is sound since the object's address
//! is never taken, so every access to it is in sight, and any two are to the same bytes or to none in common.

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
    let variables = variables_for_elements(function, &usages(function));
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

/// How each object is accessed.
fn usages(function: &Function) -> SecondaryMap<ObjectId, Usage> {
    let mut usages = SecondaryMap::<ObjectId, Usage>::new();
    for inst in function.insts() {
        if let Operation::FrameAddress(object, ..) = inst.op {
            usages[object].must_stay = true;
        } else if let Some(address @ &Address { base: Base::Frame(object), .. }) = inst.op.address()
        {
            assert!(address.index.is_none(), "an access to a frame object is at a fixed place");
            let (usage, bytes) = (&mut usages[object], address.bytes());
            let element = Element { end: bytes.end, class: address.width.class() };
            usage.must_stay |= address.is_volatile
                || *usage.elements.entry(bytes.start).or_insert(element) != element;
        }
    }
    usages
}

/// Makes a variable for each element of the objects that are only accessed in separate pieces. They
/// are keyed by the element's first byte.
fn variables_for_elements(
    function: &mut Function,
    usages: &SecondaryMap<ObjectId, Usage>,
) -> BTreeMap<(ObjectId, i64), Var> {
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
                function.vars.push(VarData { name: Some(name), class, ..VarData::default() }),
            );
        }
    }
    variables
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each};

    #[test]
    fn each_element_becomes_a_variable_and_a_narrow_load_still_narrows() {
        assert_rewrites(
            each(|_, function| assert!(replace_objects(function))),
            "function f(a) int { local v[2]; v[0]:u8 = a; x = v[0]:u8; y = v[1]; return x }",
            "function f(a) int { local v[2]; v.at4 = 0; v.at0 = a; x = v.at0 & 255; y = v.at4; return x }",
        );
    }

    #[test]
    fn an_object_stays_if_its_address_is_taken_or_its_accesses_overlap_or_are_volatile() {
        for other in ["p = &v[0]", "x = v[1]:u8", "x = v[0]:volatile"] {
            let code = format!("function f(a) {{ local v[1]; v[0] = a; {other}; return }}");
            assert_leaves(each(|_, function| assert!(!replace_objects(function))), &code);
        }
    }
}
