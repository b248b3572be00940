//! Function definitions.

use super::conversions::convert;
use super::refusals::Form;
use super::scopes::Meaning;
use super::statements::FunctionState;
use super::{Checker, Reported, Result};
use crate::source::{Origin, Span};
use crate::syntax::ast::{
    self, Declaration, Derivation, FunctionDefinition, Identifier, Modifier, TypeName,
};
use crate::typed::{Body, Entity, Expr, ExprKind, FunctionId, Initialiser, Item, Stmt};
use crate::types::{Int, Signature, Type};
use std::rc::Rc;

/// The name by which stdarg.h finds the arguments for `...`.
const VARIADIC_ARGUMENTS: &str = "__quadc_arguments";

struct Parameter<'a> {
    /// In a prototype, how its type is written.
    written: Option<&'a TypeName>,
    name: Identifier,
    declared: Type,
    /// In the old style, a caller promotes what it passes.
    passed: Type,
}

/// What comes before a function's body.
struct Head<'a> {
    id: FunctionId,
    name: Identifier,
    signature: Signature,
    parameters: Vec<Parameter<'a>>,
    is_inline: bool,
}

impl Checker<'_> {
    pub(super) fn function_definition(&mut self, definition: &FunctionDefinition) -> Result<()> {
        let Head { id, name, signature, parameters, is_inline } =
            self.head(definition).inspect_err(|_| {
                self.mark_broken(
                    &definition.specifiers,
                    &definition.declarator,
                    Form::FunctionDefinition,
                )
            })?;
        self.function = Some(FunctionState::new(name.name.clone(), signature.result.clone()));
        // The parameters and the outermost block of the body share one scope.
        let statements = self.in_scope(|this| {
            let mut statements = this.bind_parameters(&parameters, &signature, name.span)?;
            statements.extend(this.statements(&definition.body));
            Ok(statements)
        });
        let state = self.function.take().ok_or(Reported)?;
        // What was refused is missing from the tree, and may have had labels in it.
        if self.needs.refusals.is_empty() {
            state.labels.check(self.diagnostics);
        }

        let function = &mut self.program.functions[id];
        match &function.body {
            // Every unit that includes an inline function has a copy of it, and one may define it too.
            Some(earlier)
                if (earlier.is_inline || is_inline) && earlier.span.file != name.span.file =>
            {
                Ok(())
            }
            Some(earlier) => {
                let earlier = earlier.span;
                self.conflict(name.span, format!("`{}` is defined twice", name.name), earlier)
            }
            None => {
                function.needs = std::mem::take(&mut self.needs);
                function.body = Some(Body {
                    signature: Rc::new(signature),
                    locals: state.locals,
                    has_variable_arrays: state.has_variable_arrays,
                    addressed_labels: state.labels.addressed(),
                    statements: statements.unwrap_or_else(|Reported| Vec::new()),
                    span: name.span,
                    closing_brace: definition.closing_brace,
                    is_inline,
                    is_library: self.origin == Origin::Library,
                });
                Ok(())
            }
        }
    }

    fn head<'a>(&mut self, definition: &'a FunctionDefinition) -> Result<Head<'a>> {
        let FunctionDefinition { specifiers, declarator, .. } = definition;
        let base = self.base(specifiers)?;
        let ty = self.declared_type(&base, declarator)?;
        let name = declarator.name.clone().ok_or(Reported)?;
        let Some(declared) = ty.signature().filter(|_| declarator.declares_function()) else {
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
        // It is declared before its body is checked, so that it can call itself.
        let index = self.declare_linked(&name, &ty, base.storage)?;
        let Entity::Function(id) = self.linked[index].entity else { return Err(Reported) };
        if !declared.result.is_void() {
            self.size_of(&declared.result, name.span, "this function's result")?;
        }

        let mut parameters = Vec::new();
        match &declarator.parts[0] {
            Derivation::OldStyle(names) => {
                // As in a prototype, a length may name a parameter before it.
                let was_in_one = std::mem::replace(&mut self.is_in_prototype, true);
                let checked =
                    self.in_scope(|this| this.old_style_parameters(names, &definition.parameters));
                self.is_in_prototype = was_in_one;
                parameters = checked?;
            }
            Derivation::Function(Some(list)) => {
                for (ty, parameter) in declared.params.iter().flatten().zip(&list.list) {
                    let unnamed = || Identifier {
                        name: format!("unnamed{}", parameters.len()).into(),
                        span: parameter.specifiers.span,
                    };
                    let name = parameter.declarator.name.clone().unwrap_or_else(unnamed);
                    parameters.push(Parameter {
                        written: Some(parameter),
                        name,
                        declared: ty.clone(),
                        passed: ty.clone(),
                    });
                }
            }
            _ => {}
        }
        let params = Some(parameters.iter().map(|it| it.passed.clone()).collect());
        let signature = Signature {
            result: declared.result.clone(),
            params,
            is_variadic: declared.is_variadic,
        };
        Ok(Head { id, name, signature, parameters, is_inline: base.is_inline })
    }

    /// One that is not declared is an `int`.
    fn old_style_parameters(
        &mut self,
        names: &[Identifier],
        declarations: &[Declaration],
    ) -> Result<Vec<Parameter<'static>>> {
        let mut types: Vec<Option<Type>> = vec![None; names.len()];
        for declaration in declarations {
            let Declaration::Names(specifiers, declarators) = declaration else { continue };
            let base = self.base(specifiers)?;
            for (declarator, initialiser) in declarators {
                let name = declarator.name.as_ref().ok_or(Reported)?;
                let index = names.iter().position(|it| it.name == name.name);
                let Some(index) = index.filter(|&it| types[it].is_none() && initialiser.is_none())
                else {
                    let message =
                        "only a parameter can be declared here: once, and with no initialiser";
                    return self.fail(name.span, message);
                };
                let ty = self.parameter_type(&base, declarator)?;
                self.bind(name, Meaning::Parameter(ty.clone()))?;
                types[index] = Some(ty);
            }
        }
        let mut parameters = Vec::new();
        for (name, ty) in names.iter().zip(types) {
            if ty.is_none() {
                self.warn(
                    name.span,
                    format!("`{}` has no type, so it is taken as `int`", name.name),
                );
            }
            let declared = ty.unwrap_or(Int::Int.into());
            let passed = if declared.promoted().is_compatible(&declared) {
                declared.clone()
            } else {
                declared.promoted()
            };
            parameters.push(Parameter { written: None, name: name.clone(), declared, passed });
        }
        Ok(parameters)
    }

    /// Gives the statements that convert what is passed to what is declared.
    fn bind_parameters(
        &mut self,
        parameters: &[Parameter],
        signature: &Signature,
        span: Span,
    ) -> Result<Vec<Stmt>> {
        // The first locals hold what the caller passes, in its order.
        let mut received = Vec::new();
        for Parameter { name, passed, .. } in parameters {
            self.size_of(passed, name.span, "this parameter")?;
            received.push(self.new_local(name.name.clone(), passed.clone())?);
        }
        if signature.is_variadic {
            let id = self.new_local("arguments".into(), Type::from(Int::Char).pointer_to())?;
            self.bind(&Identifier { name: VARIADIC_ARGUMENTS.into(), span }, Meaning::Local(id))?;
        }
        let mut statements = Vec::new();
        for (Parameter { written, name, declared, passed }, mut id) in
            parameters.iter().zip(received)
        {
            self.state()?.locals[id].is_restrict = written.is_some_and(is_restrict);
            // Its lengths may name the parameters before it, which only now have values.
            if let Some(written) =
                written.filter(|it| declared.is_variably_modified() || may_have_effects(it))
            {
                let base = self.base(&written.specifiers)?;
                self.state()?.locals[id].ty = self.parameter_type(&base, &written.declarator)?;
                self.compute_sizes(&mut statements);
            }
            // `f(c) char c; {` is `f(int passed) { char c = passed;`.
            if !declared.is_compatible(passed) {
                let value =
                    convert(Expr::new(ExprKind::Local(id), passed.clone(), name.span), declared);
                id = self.new_local(name.name.clone(), declared.clone())?;
                let initialiser = Initialiser::from([(0, Item { value, bits: None })]);
                statements.push(Stmt::Declare(id, Some(initialiser), name.span));
            }
            self.bind(name, Meaning::Local(id))?;
        }
        Ok(statements)
    }
}

/// Whether it is written as `T *restrict name`.
fn is_restrict(parameter: &TypeName) -> bool {
    let outermost = parameter.declarator.parts.first();
    matches!(outermost, Some(Derivation::Pointer(modifiers, _)) if modifiers.contains(&Modifier::Restrict))
}

/// Whether it is an array with more than a name or a number for its length, as in `int a[n++]`.
fn may_have_effects(parameter: &TypeName) -> bool {
    let Some(Derivation::Array(Some(length))) = parameter.declarator.parts.first() else {
        return false;
    };
    !matches!(*length.kind, ast::ExprKind::Name(_) | ast::ExprKind::Integer(_))
}
