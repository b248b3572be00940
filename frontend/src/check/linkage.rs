//! Names that several declarations share, within a unit and between units.

use super::scopes::Meaning;
use super::{Checker, Reported, Result, recover};
use crate::source::{Name, Span};
use crate::syntax::ast::{self, Identifier, Modifier};
use crate::typed::{Entity, EntityKind, Function, FunctionId, Needs};
use crate::types::{Kind, Length, Type};

/// What one unit knows of a name with linkage.
pub(super) struct Linked {
    pub entity: Entity,
    pub ty: Type,
    /// Whether all that is known of it is that it has been called.
    pub is_implicit: bool,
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
        let kind = if ty.signature().is_some() { EntityKind::Function } else { EntityKind::Static };
        let is_static = storage == Some(Modifier::Static);
        if let Some(earlier) = self.linked_by_name.get(&name.name).map(|&index| &self.linked[index])
            && (is_static || !ty.is_compatible(&earlier.ty))
            && self.overrules_header(name, earlier.span)
        {
            self.linked_by_name.remove(&name.name);
        }
        let index = match self.linked_by_name.get(&name.name) {
            Some(&index) => {
                // The unit has declared it before, perhaps in another scope. The two must agree.
                self.replace_implicit(index, name, ty);
                let Linked { ty: earlier_type, is_internal, span, .. } = &self.linked[index];
                // After `static int x;`, `extern int x;` means the same one, but `int x;` is wrong.
                let inherits_linkage =
                    !is_static && (kind == EntityKind::Function || storage.is_some());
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
                // `int a[]` and `int a[3]` together say `int a[3]`.
                self.linked[index].ty = ty.composite(earlier_type);
                index
            }
            None => {
                // It is new to this unit, though another may have it.
                let entity = self.entity_for(name, kind, storage)?;
                let (ty, span) = (ty.clone(), name.span);
                self.linked.push(Linked {
                    entity,
                    ty,
                    is_implicit: false,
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

    /// gcc lets a function that was taken to return an `int` turn out to return nothing.
    fn replace_implicit(&mut self, index: usize, name: &Identifier, ty: &Type) {
        let returns_nothing = ty.signature().is_some_and(|it| it.result.is_void());
        if self.linked[index].is_implicit && returns_nothing {
            (self.linked[index].ty, self.linked[index].is_implicit) = (ty.clone(), false);
            self.warn(
                name.span,
                format!("`{}` was called before it was declared `void`", name.name),
            );
        }
    }

    /// What a unit's first declaration of a name means: another unit's entity, or a new one.
    pub(super) fn entity_for(
        &mut self,
        name: &Identifier,
        kind: EntityKind,
        storage: Option<Modifier>,
    ) -> Result<Entity> {
        let mut is_internal = storage == Some(Modifier::Static);
        let shared = self.program.externals.get(&name.name).copied().filter(|_| !is_internal);
        // Where the program has taken a name, the library keeps its own use of it private, unless
        // it asks for the program's with `extern`.
        let is_private = self.is_library()
            && storage != Some(Modifier::Extern)
            && shared.is_some_and(|(entity, _)| self.is_taken(entity, kind));
        match (shared, self.program.library_externals.get(&name.name)) {
            (_, Some(&entity)) if is_private => return Ok(entity),
            _ if is_private => {}
            (Some((entity, _)), _) if entity.kind() == kind => {
                return Ok(entity);
            }
            // A header's name gives way to the program's, whichever comes first.
            (Some((_, earlier)), _) if self.is_bundled(earlier) != self.is_bundled(name.span) => {
                is_internal = self.is_bundled(name.span);
            }
            (Some((_, earlier)), _) => {
                let message =
                    format!("`{}` is a function in one file and a variable in another", name.name);
                return self.conflict(name.span, message, earlier);
            }
            (None, _) => {}
        }

        // It is new. Unless it is `static`, later units can find it.
        let entity = match kind {
            EntityKind::Function => Entity::Function(self.new_function(name.name.clone())),
            EntityKind::Static => Entity::Static(self.new_static(name.name.clone())),
        };
        if is_private {
            self.program.library_externals.insert(name.name.clone(), entity);
        } else if !is_internal {
            self.program.externals.insert(name.name.clone(), (entity, name.span));
        }
        Ok(entity)
    }

    /// Whether the program has its own use for a name that the library declares.
    fn is_taken(&self, entity: Entity, kind: EntityKind) -> bool {
        if self.program.is_refused(entity) || entity.kind() != kind {
            return true;
        }
        match entity {
            Entity::Function(id) => {
                self.program.functions[id].body.as_ref().is_some_and(|it| !it.is_library)
            }
            Entity::Static(id) => {
                self.program.statics[id].definition.as_ref().is_some_and(|it| !it.is_hidden)
            }
        }
    }

    pub(super) fn new_function(&mut self, name: Name) -> FunctionId {
        let needs = Needs::default();
        self.program.functions.push(Function {
            name,
            body: None,
            is_rarely_called: false,
            is_address_taken: false,
            is_used: false,
            needs,
        })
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
        self.spoil_refused_entities();
        for Linked { entity, ty, span, tentative, is_initialised, .. } in
            std::mem::take(&mut self.linked)
        {
            let Entity::Static(id) = entity else { continue };
            if self.program.is_refused(entity) {
                continue;
            }
            match tentative.filter(|_| !is_initialised) {
                // `int x;` that never got an initialiser is a definition after all, of zero.
                Some(span) => {
                    let ty = self.with_one_element(ty, span);
                    recover(self.define_static(id, &ty, None, span));
                }
                // Its definition may be in a later unit, so `link` compares the two types.
                None => self.program.extern_views.push((id, ty, span)),
            }
        }
    }

    /// An array that never gets a length has one element.
    fn with_one_element(&mut self, ty: Type, span: Span) -> Type {
        let Kind::Array(element, Length::Unknown) = &ty.kind else { return ty };
        self.warn(span, "this array has no length, so it is taken to have one element");
        Type { kind: Kind::Array(element.clone(), Length::Constant(1)), ..ty }
    }
}
