//! Declarations of variables, functions and typedefs.

use super::declarators::{Base, qualify};
use super::initialisers::Initialised;
use super::refusals::Form;
use super::scopes::Meaning;
use super::{Checker, Reported, Result};
use crate::source::{Name, Span};
use crate::syntax::ast::{
    self, Basic, Declaration, Declarator, Derivation, Modifier, Specifier, Specifiers,
};
use crate::texts::Text;
use crate::typed::{
    Initialiser, Item, Local, LocalId, Needs, Static, StaticDefinition, StaticId, Stmt,
};
use crate::types::{Kind, Type};

impl Checker<'_> {
    /// In a function, `out` gets the statements that initialise its locals.
    pub(super) fn declaration(&mut self, declaration: &Declaration, out: &mut Vec<Stmt>) {
        let (specifiers, declarators) = match declaration {
            Declaration::Names(specifiers, declarators) => (specifiers, declarators),
            Declaration::StaticAssert(test, message) => {
                return self.static_assert(test, message).unwrap_or(());
            }
        };
        if specifiers.items.iter().any(|it| matches!(it, Specifier::Basic(Basic::Inferred))) {
            if self.declare_inferred(specifiers, declarators, out).is_err() {
                for (declarator, _) in declarators {
                    self.mark_broken(specifiers, declarator, Form::Declaration);
                }
            }
            return;
        }
        let base = if declarators.is_empty() {
            self.base_alone(specifiers)
        } else {
            self.base(specifiers)
        };
        let names_a_tag = specifiers
            .items
            .iter()
            .any(|it| matches!(it, Specifier::Record { .. } | Specifier::Enum { .. }));
        if declarators.is_empty() && base.is_ok() && !names_a_tag {
            self.warn(specifiers.span, "this declaration declares nothing");
        }
        self.compute_sizes(out);
        // Outside a function, what is refused belongs to the names that are declared.
        let is_in_block = self.function.is_some();
        let shared_refusals = self.needs.refusals.len();
        let base = base.ok().filter(|_| is_in_block || shared_refusals == 0);
        for (declarator, initialiser) in declarators {
            let declared =
                base.as_ref().map(|base| self.declare(base, declarator, initialiser.as_ref(), out));
            if !matches!(declared, Some(Ok(()))) {
                self.mark_broken(specifiers, declarator, Form::Declaration);
            }
            if !is_in_block {
                self.needs.refusals.truncate(shared_refusals);
            }
        }
    }

    pub(super) fn static_assert(&mut self, test: &ast::Expr, message: &Option<Text>) -> Result<()> {
        if self.constant_integer(test, "a static assertion")? != 0 {
            return Ok(());
        }
        let reason =
            message.as_ref().map(|it| format!(": {}", String::from_utf8_lossy(&it.bytes())));
        self.fail(test.span, format!("static assertion failed{}", reason.unwrap_or_default()))
    }

    fn declare(
        &mut self,
        base: &Base,
        declarator: &Declarator,
        initialiser: Option<&ast::Initialiser>,
        out: &mut Vec<Stmt>,
    ) -> Result<()> {
        let ty = self.declared_type(base, declarator)?;
        let name = declarator.name.as_ref().ok_or(Reported)?;
        self.compute_sizes(out);
        if ty.is_variably_modified() {
            self.state()?.labels.open_fence("the scope of a type of variable length");
        }
        let (is_function, is_in_block) =
            (matches!(ty.kind, Kind::Function(_)), self.function.is_some());
        if declarator.parts.iter().any(|part| matches!(part, Derivation::OldStyle(_))) {
            self.warn(name.span, "these parameters have names, but no types");
        }
        // What is declared follows from the storage class, the type and the scope.
        match base.storage {
            _ if initialiser.is_some()
                && (is_function || base.storage == Some(Modifier::Typedef)) =>
            {
                self.fail(
                    name.span,
                    format!("`{}` is not a variable, so it cannot be initialised", name.name),
                )
            }
            Some(Modifier::Typedef) => self.bind(name, Meaning::Typedef(ty)),
            Some(class @ (Modifier::Auto | Modifier::Register | Modifier::Static))
                if is_function && is_in_block =>
            {
                self.fail(name.span, format!("a function declared in a block cannot be `{class}`"))
            }
            Some(class @ (Modifier::Auto | Modifier::Register)) if !is_in_block => {
                self.fail(base.span, format!("`{class}` is not allowed outside a function"))
            }
            storage if is_function => self.declare_linked(name, &ty, storage).map(drop),
            _ if ty.is_void() => {
                self.fail(name.span, format!("the variable `{}` cannot be `void`", name.name))
            }
            storage if !is_in_block => self.global_variable(name, &ty, storage, initialiser),
            Some(Modifier::Extern) if initialiser.is_some() => self
                .fail(name.span, "an `extern` declaration in a block cannot have an initialiser"),
            Some(Modifier::Extern) => self.declare_linked(name, &ty, base.storage).map(drop),
            Some(Modifier::Static) => {
                // The name is in scope in its own initialiser. It is bound again after that, since
                // the initialiser may give an array its length.
                let function = self.function.as_ref().map_or("", |function| &function.name);
                let id = self.new_static(format!("{function}.{}", name.name).into());
                self.bind(name, Meaning::LocalStatic(id, ty.clone()))?;
                let ty = self.define_static(id, &ty, initialiser, name.span)?;
                self.scopes.names.bind(name, Meaning::LocalStatic(id, ty));
                Ok(())
            }
            _ if ty.has_variable_size() && initialiser.is_some() => {
                self.fail(name.span, "an array of variable length cannot be initialised")
            }
            _ if ty.has_variable_size() => self.declare_variable_array(name, ty, out),
            storage => {
                let id = self.new_local(name.name.clone(), ty)?;
                self.state()?.locals[id].is_register = storage == Some(Modifier::Register);
                self.bind(name, Meaning::Local(id))?;
                out.push(Stmt::Declare(
                    id,
                    self.initialise_local(id, initialiser, name.span)?,
                    name.span,
                ));
                Ok(())
            }
        }
    }

    /// `__auto_type name = value;`
    fn declare_inferred(
        &mut self,
        specifiers: &Specifiers,
        declarators: &[(Declarator, Option<ast::Initialiser>)],
        out: &mut Vec<Stmt>,
    ) -> Result<()> {
        let [(Declarator { name: Some(name), parts, .. }, Some(ast::Initialiser::Expr(value)))] =
            declarators
        else {
            return self.fail(specifiers.span, "`__auto_type` needs one name, and a value for it");
        };
        let mut modifiers = Vec::new();
        for specifier in &specifiers.items {
            if let Specifier::Modifier(modifier) = specifier {
                modifiers.push(*modifier);
            }
        }
        let is_lasting = |it: &Modifier| it.is_storage_class() && *it != Modifier::Register;
        if self.function.is_none() || !parts.is_empty() || modifiers.iter().any(is_lasting) {
            return self
                .refuse(specifiers.span, "`__auto_type` is supported only for a plain local");
        }
        let value = self.value(value)?;
        self.size_of(&value.ty, name.span, "this variable")?;
        let id = self.new_local(name.name.clone(), qualify(&value.ty.unqualified(), &modifiers))?;
        out.push(Stmt::Declare(id, Some([(0, Item { value, bits: None })].into()), name.span));
        self.bind(name, Meaning::Local(id))
    }

    pub(super) fn new_static(&mut self, name: Name) -> StaticId {
        self.program.statics.push(Static {
            name,
            definition: None,
            is_address_taken: false,
            is_used: false,
            needs: Needs::default(),
        })
    }

    /// Gives the type, which the initialiser may have completed.
    pub(super) fn define_static(
        &mut self,
        id: StaticId,
        ty: &Type,
        initialiser: Option<&ast::Initialiser>,
        span: Span,
    ) -> Result<Type> {
        // It has needs of its own, since it may be left out on its own.
        let outer_needs = std::mem::take(&mut self.needs);
        let was_in_one = std::mem::replace(&mut self.is_in_static_initialiser, true);
        let checked = self.wanting_constant(|this| this.static_initialiser(ty, initialiser, span));
        self.is_in_static_initialiser = was_in_one;
        let mut needs = std::mem::replace(&mut self.needs, outer_needs);
        self.needs.refusals.extend_from_slice(&needs.refusals);
        if checked.is_err() && needs.refusals.is_empty() {
            // What the parser refuses is noted for the whole function.
            needs.refusals.clone_from(&self.needs.refusals);
        }
        if checked.is_err() && needs.refusals.is_empty() {
            self.diagnostics.excuse(&self.program.statics[id].name);
        }
        self.program.statics[id].needs = needs;
        let Initialised { ty, values, flexible_end } = checked?;

        let definition = StaticDefinition {
            bytes: self.program.records.size(&ty).max(flexible_end).unwrap_or(0),
            ty: ty.clone(),
            initialiser: values,
            span,
            is_hidden: self.is_library(),
        };
        let variable = &mut self.program.statics[id];
        match variable.definition.replace(definition) {
            Some(earlier) => {
                let message = format!("`{}` is defined twice", variable.name);
                self.conflict(span, message, earlier.span)
            }
            None => Ok(ty),
        }
    }

    fn static_initialiser(
        &mut self,
        ty: &Type,
        initialiser: Option<&ast::Initialiser>,
        span: Span,
    ) -> Result<Initialised> {
        let object = match initialiser {
            Some(initialiser) => self.initialiser(ty, initialiser)?,
            None => Initialised { ty: ty.clone(), values: Initialiser::new(), flexible_end: None },
        };
        self.size_of(&object.ty, span, "this variable")?;
        for (position, Item { value, bits }) in &object.values {
            if !value.is_constant() {
                return self.fail(value.span, "a static variable's initialiser must be a constant");
            }
            // Static data is a list of words, each a number or an address.
            if matches!(value.constant(), Some((Some(_), _)))
                && (position % 32 != 0 || bits.is_some())
            {
                return self.refuse(
                    value.span,
                    "an address in static data is supported only in an aligned word",
                );
            }
        }
        Ok(object)
    }

    pub(super) fn new_local(&mut self, name: Name, ty: Type) -> Result<LocalId> {
        Ok(self.state()?.locals.push(Local {
            name,
            ty,
            is_address_taken: false,
            is_register: false,
            is_restrict: false,
            constant: None,
        }))
    }

    pub(super) fn initialise_local(
        &mut self,
        id: LocalId,
        initialiser: Option<&ast::Initialiser>,
        span: Span,
    ) -> Result<Option<Initialiser>> {
        let declared = self.state()?.locals[id].ty.clone();
        // After `const int n = 4;`, gcc lets `n` stand where a constant is needed.
        let may_be_constant = declared.is_const && declared.is_arithmetic();
        let checked = initialiser.map(|it| match may_be_constant {
            true => self.wanting_constant(|this| this.initialiser(&declared, it)),
            false => self.initialiser(&declared, it),
        });
        let (ty, values) = match checked.transpose()? {
            Some(Initialised { flexible_end: Some(_), .. }) => {
                return self.fail(span, "only a static's flexible array member can be initialised");
            }
            Some(Initialised { ty, values, .. }) => (ty, Some(values)),
            None => (declared, None),
        };
        self.size_of(&ty, span, "this variable")?;
        let local = &mut self.state()?.locals[id];
        local.ty = ty;
        local.constant =
            values.as_ref().filter(|_| may_be_constant).and_then(|it| it.get(&0)?.value.number());
        Ok(values)
    }
}
