//! Declarations of variables, functions and typedefs, and function definitions.

use super::declarators::Base;
use super::scopes::Meaning;
use super::statements::FunctionState;
use super::{Checker, Reported, Result};
use crate::diagnostics::NO_VARIADICS;
use crate::source::{Name, Span};
use crate::syntax::ast::{
    self, Declaration, Declarator, Derivation, FunctionDefinition, Modifier, Specifier,
};
use crate::typed::{
    Body, Entity, Initialiser, Local, LocalId, Static, StaticDefinition, StaticId, Stmt,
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
        let base = self.base(specifiers, declarators.is_empty());
        let names_a_tag = specifiers
            .items
            .iter()
            .any(|it| matches!(it, Specifier::Record { .. } | Specifier::Enum { .. }));
        if declarators.is_empty() && base.is_ok() && !names_a_tag {
            self.diagnostics.error(specifiers.span, "this declaration declares nothing");
        }
        for (declarator, initialiser) in declarators {
            let declared = base
                .as_ref()
                .ok()
                .map(|base| self.declare(base, declarator, initialiser.as_ref(), out));
            if !matches!(declared, Some(Ok(()))) {
                self.mark_broken(declarator);
            }
        }
    }

    fn mark_broken(&mut self, declarator: &Declarator) {
        if let Some(name) =
            declarator.name.as_ref().filter(|name| self.scopes.names.get_here(&name.name).is_none())
        {
            self.scopes.names.bind(name, Meaning::Broken);
        }
    }

    pub(super) fn static_assert(&mut self, test: &ast::Expr, message: &[u8]) -> Result<()> {
        match self.constant_integer(test, "a static assertion")? {
            0 => self.fail(
                test.span,
                format!("static assertion failed: {}", String::from_utf8_lossy(message)),
            ),
            _ => Ok(()),
        }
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
        let (is_function, is_in_block) =
            (matches!(ty.kind, Kind::Function(_)), self.function.is_some());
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
                let function = self.function.as_ref().map_or("", |function| &function.name);
                let id = self.new_static(format!("{function}.{}", name.name).into());
                self.bind(name, Meaning::LocalStatic(id, ty.clone()))?;
                let ty = self.define_static(id, &ty, initialiser, name.span)?;
                self.scopes.names.bind(name, Meaning::LocalStatic(id, ty));
                Ok(())
            }
            storage => {
                let id =
                    self.new_local(name.name.clone(), ty, storage == Some(Modifier::Register))?;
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

    pub(super) fn new_static(&mut self, name: Name) -> StaticId {
        self.program.statics.push(Static {
            name,
            definition: None,
            is_address_taken: false,
            first_use: None,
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
        let (ty, initialiser) = initialiser
            .map_or(Ok((ty.clone(), Initialiser::new())), |it| self.initialiser(ty, it))?;
        self.size_of(&ty, span, "this variable")?;
        if let Some(value) = initialiser.values().find(|value| value.constant().is_none()) {
            return self.fail(value.span, "a static variable's initialiser must be a constant");
        }
        let definition =
            StaticDefinition { ty: ty.clone(), initialiser, span, is_hidden: self.is_library };
        let variable = &mut self.program.statics[id];
        match variable.definition.replace(definition) {
            Some(earlier) => {
                let message = format!("`{}` is defined twice", variable.name);
                self.conflict(span, message, earlier.span)
            }
            None => Ok(ty),
        }
    }

    pub(super) fn new_local(&mut self, name: Name, ty: Type, is_register: bool) -> Result<LocalId> {
        Ok(self.state()?.locals.push(Local { name, ty, is_address_taken: false, is_register }))
    }

    pub(super) fn initialise_local(
        &mut self,
        id: LocalId,
        initialiser: Option<&ast::Initialiser>,
        span: Span,
    ) -> Result<Option<Initialiser>> {
        let declared = self.state()?.locals[id].ty.clone();
        let (ty, values) =
            initialiser.map(|it| self.initialiser(&declared, it)).transpose()?.unzip();
        let ty = ty.unwrap_or(declared);
        self.size_of(&ty, span, "this variable")?;
        self.state()?.locals[id].ty = ty;
        Ok(values)
    }

    pub(super) fn function_definition(&mut self, definition: &FunctionDefinition) -> Result<()> {
        let FunctionDefinition { specifiers, declarator, body, closing_brace } = definition;
        let head = self
            .base(specifiers, false)
            .and_then(|base| Ok((self.declared_type(&base, declarator)?, base)));
        let (ty, base) = head.inspect_err(|_| self.mark_broken(declarator))?;
        let name = declarator.name.as_ref().ok_or(Reported)?;
        let (Kind::Function(signature), Some(Derivation::Function(parameters))) =
            (&ty.kind, declarator.parts.first())
        else {
            return self.fail(
                name.span,
                format!("`{}` needs a parameter list before its body", name.name),
            );
        };
        if let Some(class) =
            base.storage.filter(|class| !matches!(class, Modifier::Static | Modifier::Extern))
        {
            return self.fail(base.span, format!("a function definition cannot be `{class}`"));
        }
        let index = self.declare_linked(name, &ty, base.storage)?;
        let Entity::Function(id) = self.linked[index].entity else { return Err(Reported) };
        if signature.is_variadic {
            return self.fail(name.span, NO_VARIADICS);
        }
        if !signature.result.is_void() {
            self.size_of(&signature.result, name.span, "this function's result")?;
        }

        self.function = Some(FunctionState::new(name.name.clone(), signature.result.clone()));
        let statements = self.in_scope(|this| {
            let declared = parameters.iter().flat_map(|parameters| &parameters.list);
            for (ty, parameter) in signature.params.iter().flatten().zip(declared) {
                let Some(name) = &parameter.declarator.name else {
                    return this.fail(parameter.specifiers.span, "this parameter needs a name");
                };
                this.size_of(ty, name.span, "this parameter")?;
                let id = this.new_local(name.name.clone(), ty.clone(), false)?;
                this.bind(name, Meaning::Local(id))?;
            }
            Ok(this.statements(body))
        });
        let locals = self.function.take().ok_or(Reported)?.finish(self.diagnostics);
        let (signature, span, is_inline, is_library) =
            (signature.clone(), name.span, base.is_inline, self.is_library);
        match &self.program.functions[id].body {
            // Every unit that includes an inline function has a copy of it.
            Some(earlier) if earlier.is_inline && is_inline && earlier.span.file != span.file => {
                Ok(())
            }
            Some(earlier) => {
                self.conflict(span, format!("`{}` is defined twice", name.name), earlier.span)
            }
            None => {
                let body = Body {
                    signature,
                    locals,
                    statements: statements?,
                    span,
                    closing_brace: *closing_brace,
                    is_inline,
                    is_library,
                };
                self.program.functions[id].body = Some(body);
                Ok(())
            }
        }
    }
}
