//! Finds the library's files that a program needs, and checks what only the whole program shows.
//!
//! What is outside the subset, or defined nowhere, is an error only if the entry function can reach
//! it. Otherwise it is left out, with everything that depends on it.

use crate::diagnostics::{DEFINED_IN_NO_FILE, Diagnostics, Refusal, gnu_extension};
use crate::library::{self, Builtin};
use crate::limits::DATA_BYTES;
use crate::source::Span;
use crate::typed::{Entity, Program};
use crate::types::{Signature, Type};
use quadc_midend::counted;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// Of the library's files that have not been read, the next one that the program needs.
pub fn next_needed(unread: &[library::File], program: &Program) -> Option<usize> {
    for entity in program.entities() {
        if program.is_used(entity)
            && is_undefined(program, entity)
            && let Some(source) = library::source_of(program.name_of(entity))
            && let Some(index) = unread.iter().position(|&(name, _)| name == source)
        {
            return Some(index);
        }
    }
    None
}

/// Gives what is to be left out.
pub fn link(
    program: &mut Program,
    entry: &str,
    diagnostics: &mut Diagnostics,
) -> FxHashSet<Entity> {
    // As in gcc, one that is only declared is nothing.
    program.hooks.retain(|hook| program.functions[hook.function].body.is_some());
    check_hooks(program, entry, diagnostics);
    compare_views(program, diagnostics);
    check_data_size(program, diagnostics);
    for (message, mut places) in reachable_faults(program, entry, diagnostics) {
        // What is missing is one cause, however many places need it.
        places.sort_by_key(|span| (span.file.as_u32(), span.start));
        places.dedup();
        match places.len() - 1 {
            0 => diagnostics.error(places[0], message),
            more => diagnostics
                .error(places[0], format!("{message} (and {} like it)", counted(more, "place"))),
        }
    }
    unusable(program)
}

fn check_hooks(program: &Program, entry: &str, diagnostics: &mut Diagnostics) {
    for body in program.hooks.iter().flat_map(|hook| &program.functions[hook.function].body) {
        let Signature { result, params, .. } = &*body.signature;
        if params.as_ref().is_some_and(|it| !it.is_empty()) || result.record().is_some() {
            diagnostics.error(
                body.span,
                "a constructor or a destructor can take no parameter, and return no structure",
            );
        } else if entry != "main" {
            diagnostics
                .warning(body.span, "this does not run, since the entry function is not `main`");
        }
    }
}

/// Each unit's declaration of a shared variable must be of the shape of its definition.
fn compare_views(program: &mut Program, diagnostics: &mut Diagnostics) {
    let records = &program.records;
    let shape = |ty: &Type| ty.is_scalar().then(|| (records.size(ty), ty.float()));
    for (id, view, span) in &program.extern_views {
        let variable = &mut program.statics[*id];
        let Some(definition) = &variable.definition else { continue };
        if shape(view) != shape(&definition.ty) {
            let message =
                format!("`{}` is defined with another type in another file", variable.name);
            diagnostics.conflict(*span, message, definition.span);
        }
        // Each view must extend the bits in its own way, so they stay in memory.
        variable.is_address_taken |= view.int() != definition.ty.int() || view.is_volatile;
    }
}

fn check_data_size(program: &Program, diagnostics: &mut Diagnostics) {
    let mut total = 0u64;
    let definitions = program.statics.values().filter_map(|variable| variable.definition.as_ref());
    for definition in definitions.filter(|definition| !definition.is_hidden) {
        total += u64::from(definition.bytes);
        if total > DATA_BYTES.into() {
            let message = format!("static data is over the data size limit of {DATA_BYTES} bytes");
            return diagnostics.error(definition.span, message);
        }
    }
}

/// Whether it has no definition, not even one that was refused.
fn is_undefined(program: &Program, entity: Entity) -> bool {
    match entity {
        _ if program.is_refused(entity) => false,
        Entity::Static(id) => program.statics[id].definition.is_none(),
        Entity::Function(id) => {
            let function = &program.functions[id];
            // An instruction of the machine needs a body only for a pointer to lead to.
            function.body.is_none()
                && (function.is_address_taken || Builtin::named(&function.name).is_none())
        }
    }
}

/// Whether something is wrong with a definition itself, whatever it uses.
fn has_faults(program: &Program, entity: Entity) -> bool {
    let uses = &program.needs_of(entity).uses;
    program.is_refused(entity) || uses.iter().any(|&(used, _)| is_undefined(program, used))
}

fn why_undefined(program: &Program, entity: Entity, span: Span) -> Refusal {
    let name = program.name_of(entity);
    let message = if name.starts_with(library::BUILTIN_PREFIX) {
        gnu_extension(&format!("`{name}` is"))
    } else {
        format!("`{name}` {DEFINED_IN_NO_FILE}, and the bundled library does not have it")
    };
    Refusal { span, message }
}

/// Each message, with the places that it is for.
fn reachable_faults(
    program: &Program,
    entry: &str,
    diagnostics: &Diagnostics,
) -> BTreeMap<String, Vec<Span>> {
    let is_entry = |&entity: &Entity| {
        matches!(entity, Entity::Function(_))
            && **program.name_of(entity) == *entry
            && !is_undefined(program, entity)
    };
    let mut pending: Vec<Entity> = program.entities().filter(is_entry).collect();
    // Without an entry, anything may be wanted.
    if pending.is_empty() && !diagnostics.explains_absence_of(entry) {
        pending = program.entities().collect();
    }

    pending.extend(program.hooks.iter().map(|hook| Entity::Function(hook.function)));

    // Follow the uses forwards, and gather the faults of all that is reached.
    let mut reached: FxHashSet<Entity> = pending.iter().copied().collect();
    let mut faults = Vec::new();
    while let Some(entity) = pending.pop() {
        let needs = program.needs_of(entity);
        faults.extend_from_slice(&needs.refusals);
        for &(used, span) in &needs.uses {
            if is_undefined(program, used)
                && !diagnostics.explains_absence_of(program.name_of(used))
            {
                faults.push(why_undefined(program, used, span));
            }
            if reached.insert(used) {
                pending.push(used);
            }
        }
    }

    let mut places = BTreeMap::<String, Vec<Span>>::new();
    for Refusal { span, message } in faults {
        places.entry(message).or_default().push(span);
    }
    places
}

/// The definitions with faults, and all that lead to them.
fn unusable(program: &Program) -> FxHashSet<Entity> {
    let mut pending: Vec<Entity> =
        program.entities().filter(|&it| has_faults(program, it)).collect();
    let mut unusable: FxHashSet<Entity> = pending.iter().copied().collect();
    if pending.is_empty() {
        return unusable;
    }

    // Turn the uses round, and follow them backwards from the faults.
    let mut users = FxHashMap::<Entity, Vec<Entity>>::default();
    for user in program.entities() {
        for &(used, _) in &program.needs_of(user).uses {
            users.entry(used).or_default().push(user);
        }
    }
    while let Some(entity) = pending.pop() {
        for user in users.remove(&entity).unwrap_or_default() {
            if unusable.insert(user) {
                pending.push(user);
            }
        }
    }
    unusable
}
