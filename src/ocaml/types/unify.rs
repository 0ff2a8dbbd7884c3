//! Making two types equal.

use super::{Shape, Snag, Ty, Types};

impl Types {
    /// Where only one of the two is an abbreviation, both are shown by its name afterwards.
    pub fn unify(&mut self, a: Ty, b: Ty) -> Result<(), Snag> {
        let (a, b) = (self.find_and_shorten(a), self.find_and_shorten(b));
        match (self.shape(a), self.shape(b)) {
            _ if a == b => Ok(()),
            (Shape::Variable { .. }, _) => self.bind(a, b),
            (_, Shape::Variable { .. }) => self.bind(b, a),
            (Shape::Named(x, none), Shape::Named(y, _)) if x == y && none.is_empty() => {
                self.join(a, b)
            }
            _ => self.deeper(|types| types.unify_expansions(a, b)),
        }
    }

    fn unify_expansions(&mut self, a: Ty, b: Ty) -> Result<(), Snag> {
        let (full_a, full_b) = (self.expand(a)?, self.expand(b)?);
        let have_one_head = match (self.shape(full_a), self.shape(full_b)) {
            _ if full_a == full_b => return Ok(()),
            (Shape::Variable { .. }, _) => return self.bind(full_a, b),
            (_, Shape::Variable { .. }) => return self.bind(full_b, a),
            (Shape::Arrow(x, _), Shape::Arrow(y, _)) => x == y,
            (Shape::Tuple(xs), Shape::Tuple(ys)) => xs.len() == ys.len(),
            (Shape::Named(x, _), Shape::Named(y, _)) => x == y,
            (Shape::Arrow(..) | Shape::Tuple(_) | Shape::Named(..), _) => false,
        };
        if !have_one_head {
            return Err(Snag::Clash(a, b));
        }
        let (of_a, of_b) = (self.shape(full_a).clone(), self.shape(full_b).clone());
        for (&x, &y) in of_a.parts().iter().zip(of_b.parts()) {
            self.unify(x, y)?;
        }
        match (full_a == a, full_b == b) {
            (true, true) => self.join(a, b),
            (true, false) => self.rename(a, b),
            (false, true) => self.rename(b, a),
            (false, false) => Ok(()),
        }
    }

    /// Lets `kept` stand for `other`, which it is equal to.
    fn join(&mut self, other: Ty, kept: Ty) -> Result<(), Snag> {
        let (other, kept) = (self.find(other), self.find(kept));
        if other != kept {
            self.lower(kept, self.node(other).level)?;
            self.change(other).link = kept;
        }
        Ok(())
    }

    /// As `join`, unless the abbreviation has `plain` as an argument or is declared too late for it.
    fn rename(&mut self, plain: Ty, abbreviation: Ty) -> Result<(), Snag> {
        let plain = self.find(plain);
        let mut is_safe = plain >= self.first_of_phrase;
        self.walk(abbreviation, |_, part| {
            is_safe &= part != plain;
            Ok(is_safe)
        })?;
        if is_safe { self.join(plain, abbreviation) } else { Ok(()) }
    }

    fn bind(&mut self, variable: Ty, mut ty: Ty) -> Result<(), Snag> {
        while let Err(snag) = self.prepare_to_bind(variable, ty) {
            // An abbreviation may drop the argument that is in the way.
            ty = self.expand_once(ty)?.map(|full| self.find(full)).ok_or(snag)?;
            if ty == variable {
                return Ok(());
            }
        }
        if let Shape::Variable { name: Some(name), .. } = self.shape(variable).clone()
            && let Shape::Variable { name: kept @ None, .. } = &mut self.change(ty).shape
        {
            *kept = Some(name);
        }
        self.change(variable).link = ty;
        Ok(())
    }

    /// Checks that `variable` may become `ty`, and gives `ty` its level and its horizon.
    fn prepare_to_bind(&mut self, variable: Ty, ty: Ty) -> Result<(), Snag> {
        let level = self.node(variable).level;
        let Shape::Variable { horizon, .. } = *self.shape(variable) else { return Ok(()) };
        let mut late = Vec::new();
        self.walk(ty, |types, part| {
            match *types.shape(part) {
                _ if part == variable => return Err(Snag::Cycle),
                Shape::Variable { horizon: own, .. } if own > horizon => {
                    if let Shape::Variable { horizon: own, .. } = &mut types.change(part).shape {
                        *own = horizon;
                    }
                }
                Shape::Named(id, _) if id.0 >= horizon && !types[id].is_everywhere => {
                    late.push((part, id));
                }
                _ => {}
            }
            if types.node(part).level > level {
                types.change(part).level = level;
            }
            Ok(true)
        })?;
        for (part, id) in late {
            let expansion = self.expand_once(part)?.ok_or(Snag::Escape(id))?;
            self.deeper(|types| types.prepare_to_bind(variable, expansion))?;
            let (part, expansion) = (self.find(part), self.find(expansion));
            self.change(part).link = expansion;
        }
        Ok(())
    }

    /// Whether two types are the same as they stand. Nothing is changed.
    pub fn are_equal(&mut self, a: Ty, b: Ty) -> Result<bool, Snag> {
        let (a, b) = (self.expand(a)?, self.expand(b)?);
        let (of_a, of_b) = (self.shape(a).clone(), self.shape(b).clone());
        let have_one_head = match (&of_a, &of_b) {
            _ if a == b => return Ok(true),
            (Shape::Arrow(x, _), Shape::Arrow(y, _)) => x == y,
            (Shape::Tuple(xs), Shape::Tuple(ys)) => xs.len() == ys.len(),
            (Shape::Named(x, _), Shape::Named(y, _)) => x == y,
            _ => false,
        };
        for (&x, &y) in of_a.parts().iter().zip(of_b.parts()) {
            if !have_one_head || !self.deeper(|types| types.are_equal(x, y))? {
                return Ok(false);
            }
        }
        Ok(have_one_head)
    }
}
