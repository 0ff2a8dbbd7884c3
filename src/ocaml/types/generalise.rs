//! Making a type generic, and copying it for one use.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Declaration, DeclarationId, GENERIC, Level, Shape, Snag, Ty, Types};

/// One copying of generic types.
#[derive(Default)]
pub struct Copying<'r> {
    copies: FxHashMap<Ty, Ty>,
    /// The declarations that the copy has in place of others.
    renamed: Option<&'r FxHashMap<DeclarationId, DeclarationId>>,
}

impl Types {
    /// Makes generic all that only the `let` just closed knows.
    pub fn generalise(&mut self, ty: Ty) -> Result<(), Snag> {
        self.walk(ty, |types, part| {
            let is_own = (types.level + 1..GENERIC).contains(&types.node(part).level);
            if is_own {
                types.change(part).level = GENERIC;
            }
            Ok(is_own)
        })
    }

    /// As `generalise`, but all uses share the variables.
    pub fn generalise_but_for_variables(&mut self, ty: Ty) -> Result<(), Snag> {
        self.keep_variables(ty)?;
        self.generalise(ty)
    }

    fn keep_variables(&mut self, ty: Ty) -> Result<(), Snag> {
        self.walk(ty, |types, part| {
            let is_own = types.node(part).level > types.level;
            if is_own && types.shape(part).is_variable() {
                types.change(part).level = types.level;
            }
            Ok(is_own)
        })
    }

    /// The relaxed value restriction. What a computation gives may hide a cell, so a variable stays
    /// the same for all uses, unless values of its type can only be taken out.
    pub fn keep_consumed_variables(&mut self, ty: Ty) -> Result<(), Snag> {
        for part in self.consumed_parts(ty, self.level + 1)? {
            self.keep_variables(part)?;
        }
        Ok(())
    }

    /// The outermost parts of `ty`, of this level or above, at which it takes values in.
    pub fn consumed_parts(&mut self, ty: Ty, level: Level) -> Result<Vec<Ty>, Snag> {
        let mut consumed = Vec::new();
        self.walk(ty, |types, part| {
            match types.shape(part) {
                _ if types.node(part).level < level => return Ok(false),
                Shape::Arrow(_, [parameter, _]) => consumed.push(*parameter),
                Shape::Named(id, arguments) => {
                    let pairs = arguments.iter().zip(&types[*id].parameters);
                    consumed.extend(pairs.filter(|pair| pair.1.is_consumed).map(|pair| *pair.0));
                }
                Shape::Variable { .. } | Shape::Tuple(_) => {}
            }
            Ok(true)
        })?;
        Ok(consumed)
    }

    pub(super) fn lower(&mut self, ty: Ty, level: Level) -> Result<(), Snag> {
        self.walk(ty, |types, part| {
            let is_higher = types.node(part).level > level;
            if is_higher {
                types.change(part).level = level;
            }
            Ok(is_higher)
        })
    }

    pub fn instance(&mut self, scheme: Ty) -> Result<Ty, Snag> {
        self.copy(scheme, &mut Copying::default())
    }

    /// A type from inside a declaration, with these arguments for its parameters.
    pub fn specialise(&mut self, ty: Ty, id: DeclarationId, arguments: &[Ty]) -> Result<Ty, Snag> {
        let parameters = self[id].parameters.iter().map(|parameter| self.find(parameter.variable));
        let copies = parameters.zip(arguments.iter().copied()).collect();
        self.copy(ty, &mut Copying { copies, renamed: None })
    }

    /// The same generic type, with the same variables, but other declarations in it.
    pub fn with_declarations(
        &mut self,
        scheme: Ty,
        renamed: &FxHashMap<DeclarationId, DeclarationId>,
    ) -> Result<Ty, Snag> {
        let copies = self.variables(scheme)?.into_iter().map(|own| (own, own)).collect();
        let outer = std::mem::replace(&mut self.level, GENERIC);
        let copy = self.copy(scheme, &mut Copying { copies, renamed: Some(renamed) });
        self.level = outer;
        copy
    }

    /// A generic type that is `id` applied to these parameters.
    pub fn generic_named(&mut self, id: DeclarationId, parameters: &[Ty]) -> Ty {
        self.add_at(Shape::Named(id, parameters.into()), GENERIC)
    }

    pub fn variables(&mut self, ty: Ty) -> Result<FxHashSet<Ty>, Snag> {
        let mut variables = FxHashSet::default();
        self.walk(ty, |types, part| {
            variables.extend(types.shape(part).is_variable().then_some(part));
            Ok(true)
        })?;
        Ok(variables)
    }

    /// Whether a value of type `actual` can be used at every instance of `wanted`.
    pub fn is_as_general(&mut self, actual: Ty, wanted: Ty) -> Result<bool, Snag> {
        // Each variable of `wanted` becomes a new type, about which nothing is known.
        let mut copying = Copying::default();
        for variable in self.variables(wanted)? {
            let id = self.declare(Declaration::abstract_type("'a".into(), "".into(), Vec::new()));
            copying.copies.insert(variable, self.named(id, &[]));
        }
        let (wanted, actual) = (self.copy(wanted, &mut copying)?, self.instance(actual)?);
        // A signature's abbreviations may yet become abstract, so no older type may take their names.
        let outer = std::mem::replace(&mut self.first_of_phrase, Ty(self.nodes.len() as u32));
        let unified = self.unify(actual, wanted);
        self.first_of_phrase = outer;
        match unified {
            Ok(()) => Ok(true),
            Err(Snag::TooLarge) => Err(Snag::TooLarge),
            Err(Snag::Clash(..) | Snag::Cycle | Snag::Escape(_)) => Ok(false),
        }
    }

    fn copy(&mut self, ty: Ty, copying: &mut Copying) -> Result<Ty, Snag> {
        let ty = self.find_and_shorten(ty);
        if let Some(&copy) = copying.copies.get(&ty) {
            return Ok(copy);
        }
        if self.node(ty).level != GENERIC {
            return Ok(ty);
        }
        let mut shape = self.shape(ty).clone();
        for part in shape.parts_mut() {
            *part = self.deeper(|types| types.copy(*part, copying))?;
        }
        if let (Shape::Named(id, _), Some(renamed)) = (&mut shape, copying.renamed) {
            *id = renamed.get(id).copied().unwrap_or(*id);
        }
        let copy = if shape.is_variable() { self.variable() } else { self.add(shape) };
        copying.copies.insert(ty, copy);
        Ok(copy)
    }
}
