//! Names that several declarations share, within a unit and between units.

use super::scopes::Meaning;
use super::{Checker, Reported, Result, recover};
use crate::diagnostics::Diagnostics;
use crate::limits::DATA_BYTES;
use crate::source::Span;
use crate::syntax::ast::{self, Identifier, Modifier};
use crate::typed::{Entity, Function, Program};
use crate::types::{Kind, Type};

/// What one unit knows of a name with linkage.
pub(super) struct Linked {
    pub entity: Entity,
    ty: Type,
    is_internal: bool,
    span: Span,
    /// Where it is defined without an initialiser, unless it has one elsewhere in the unit.
    tentative: Option<Span>,
    is_initialised: bool,
}

impl Checker<'_> {
    /// Gives its index in `linked`.
    pub(super) fn declare_linked(
        &mut self,
        name: &Identifier,
        ty: &Type,
        storage: Option<Modifier>,
    ) -> Result<usize> {
        let is_function = matches!(ty.kind, Kind::Function(_));
        let is_static = storage == Some(Modifier::Static);
        let index = match self.linked_by_name.get(&name.name) {
            Some(&index) => {
                let Linked { ty: earlier_type, is_internal, span, .. } = &self.linked[index];
                let inherits_linkage = !is_static && (is_function || storage.is_some());
                if !ty.is_compatible(earlier_type) {
                    return self.conflict(
                        name.span,
                        format!("`{}` was declared with another type", name.name),
                        *span,
                    );
                }
                if !inherits_linkage && is_static != *is_internal {
                    return self.conflict(
                        name.span,
                        format!("`{}` is declared both `static` and not", name.name),
                        *span,
                    );
                }
                self.linked[index].ty = ty.composite(earlier_type);
                index
            }
            None => {
                let entity = self.entity_for(name, is_function, storage)?;
                let (ty, span) = (ty.clone(), name.span);
                self.linked.push(Linked {
                    entity,
                    ty,
                    is_internal: is_static,
                    span,
                    tentative: None,
                    is_initialised: false,
                });
                self.linked_by_name.insert(name.name.clone(), self.linked.len() - 1);
                self.linked.len() - 1
            }
        };
        self.bind(name, Meaning::Linked(self.linked[index].entity, self.linked[index].ty.clone()))?;
        Ok(index)
    }

    fn entity_for(
        &mut self,
        name: &Identifier,
        is_function: bool,
        storage: Option<Modifier>,
    ) -> Result<Entity> {
        let is_internal = storage == Some(Modifier::Static);
        let shared = self.program.externals.get(&name.name).copied().filter(|_| !is_internal);
        // Where the program has taken a name, the library keeps its own use of it private, unless
        // it asks for the program's with `extern`.
        let may_be_private = self.is_library && storage != Some(Modifier::Extern);
        let is_taken = |entity| match entity {
            Entity::Function(id) => {
                self.program.functions[id].body.as_ref().is_some_and(|it| !it.is_library)
            }
            Entity::Static(_) => true,
        };
        match shared {
            Some((entity, _)) if may_be_private && is_taken(entity) => {}
            Some((entity, _)) if matches!(entity, Entity::Function(_)) == is_function => {
                return Ok(entity);
            }
            Some((_, earlier)) => {
                return self.conflict(
                    name.span,
                    format!("`{}` is a function in one file and a variable in another", name.name),
                    earlier,
                );
            }
            None => {}
        }
        let entity = match is_function {
            true => Entity::Function(self.program.functions.push(Function {
                name: name.name.clone(),
                body: None,
                first_use: None,
            })),
            false => Entity::Static(self.new_static(name.name.clone())),
        };
        if !is_internal {
            self.program.externals.entry(name.name.clone()).or_insert((entity, name.span));
        }
        Ok(entity)
    }

    pub(super) fn global_variable(
        &mut self,
        name: &Identifier,
        ty: &Type,
        storage: Option<Modifier>,
        initialiser: Option<&ast::Initialiser>,
    ) -> Result<()> {
        let index = self.declare_linked(name, ty, storage)?;
        let Linked { entity: entity @ Entity::Static(id), ref ty, .. } = self.linked[index] else {
            return Err(Reported);
        };
        if initialiser.is_some() {
            let ty = ty.clone();
            self.linked[index].is_initialised = true;
            self.linked[index].ty = self.define_static(id, &ty, initialiser, name.span)?;
            self.scopes.names.bind(name, Meaning::Linked(entity, self.linked[index].ty.clone()));
        } else if storage != Some(Modifier::Extern) {
            self.linked[index].tentative = Some(name.span);
        }
        Ok(())
    }

    pub(super) fn finish_unit(&mut self) {
        for Linked { entity, ty, span, tentative, is_initialised, .. } in
            std::mem::take(&mut self.linked)
        {
            let Entity::Static(id) = entity else { continue };
            match tentative.filter(|_| !is_initialised) {
                Some(span) => recover(self.define_static(id, &ty, None, span)),
                None => self.program.extern_views.push((id, ty, span)),
            }
        }
    }
}

/// Checks what only the whole program shows. Undefined functions are left to the lowering, which
/// knows the built-in ones.
pub fn link(program: &mut Program, diagnostics: &mut Diagnostics) {
    let records = &program.records;
    let shape = |ty: &Type| ty.is_scalar().then(|| records.size(ty));
    for (id, view, span) in &program.extern_views {
        let variable = &mut program.statics[*id];
        match &variable.definition {
            Some(definition) if shape(view) != shape(&definition.ty) => {
                diagnostics.conflict(
                    *span,
                    format!("`{}` is defined with another type in another file", variable.name),
                    definition.span,
                );
            }
            // Each view must extend the bits in its own way, so they stay in memory.
            Some(definition) => {
                variable.is_address_taken |= view.int() != definition.ty.int() || view.is_volatile
            }
            None => {}
        }
    }
    let mut total = 0u64;
    for variable in program.statics.values() {
        match (&variable.definition, variable.first_use) {
            (None, Some(span)) => diagnostics
                .error(span, format!("`{}` is declared, but defined in no file", variable.name)),
            (Some(definition), _) if !definition.is_hidden && total <= DATA_BYTES.into() => {
                total += u64::from(records.size(&definition.ty).unwrap_or(0));
                if total > DATA_BYTES.into() {
                    diagnostics.error(
                        definition.span,
                        format!("static data is over the data size limit of {DATA_BYTES} bytes"),
                    );
                }
            }
            _ => {}
        }
    }
}
