//! Patterns, and the `match` and `try` that use them.

use super::Writer;
use super::text::Expression;
use super::ty::{Holder, Ty};
use crate::check::Dice;

/// The names that a pattern binds.
type Bound = Vec<(String, Ty)>;

impl Writer<'_> {
    pub(super) fn matching(&mut self, ty: &Ty, size: usize) -> Expression {
        let mut examined = self.any_type();
        if self.random.one_in(4) {
            examined = Ty::Pair(examined.into(), self.data_type().into());
        }
        let head = Expression::of(ty).text("match ").part(self.expression(&examined, size / 3));
        let whole = self.arms(head.text(" with"), &examined, ty, size);
        if self.random.one_in(6) {
            self.arm(whole, "exception ", &Ty::Exn, ty, size / 4)
        } else {
            whole
        }
    }

    pub(super) fn handler(&mut self, ty: &Ty, size: usize) -> Expression {
        let mut body = self.expression(ty, size / 2);
        if self.random.one_in(2) {
            let test = Expression::of(ty).text("if ").part(self.expression(&Ty::Bool, size / 4));
            body = test.text(" then raise ").part(self.leaf(&Ty::Exn)).text(" else ").part(body);
        }
        self.arms(Expression::of(ty).text("try ").part(body).text(" with"), &Ty::Exn, ty, size / 2)
    }

    /// Now and then they are not exhaustive.
    pub(super) fn arms(
        &mut self,
        mut whole: Expression,
        examined: &Ty,
        ty: &Ty,
        size: usize,
    ) -> Expression {
        let count = 1 + self.random.below(3);
        for _ in 0..count {
            whole = self.arm(whole, "", examined, ty, size / count);
        }
        if self.random.one_in(15) { whole } else { whole.text(" | _ -> ").part(self.leaf(ty)) }
    }

    fn arm(
        &mut self,
        whole: Expression,
        prefix: &str,
        examined: &Ty,
        ty: &Ty,
        size: usize,
    ) -> Expression {
        let mut bound = Vec::new();
        let pattern = self.pattern(examined, 3, Some(&mut bound));
        self.within(bound, |writer| {
            let mut whole = whole.text(format!(" | {prefix}{pattern}"));
            // A guard changes nothing, since OCaml promises nothing once the matched value changes.
            if writer.random.one_in(4) {
                let integer = writer.names.iter().rfind(|(_, ty)| *ty == Ty::Int);
                let integer = integer.map_or("2", |(name, _)| name.as_str()).to_owned();
                let test = writer.random.pick(&["> 1", "<> 2", "land 1 = 0"]);
                whole = whole.text(format!(" when say '?' ({integer}) {test}"));
            }
            whole.text(" -> ").part(writer.expression(ty, size))
        })
    }

    /// It fits every value, and looks at nothing that can change.
    pub(super) fn sure_pattern(&mut self, ty: &Ty, bound: &mut Bound) -> String {
        match ty {
            Ty::Pair(first, second) if self.random.one_in(2) => {
                format!(
                    "({}, {})",
                    self.sure_pattern(first, bound),
                    self.sure_pattern(second, bound)
                )
            }
            Ty::Unit => "()".to_owned(),
            _ if self.random.one_in(10) => "_".to_owned(),
            _ => self.name_in(bound, ty),
        }
    }

    fn name_in(&mut self, bound: &mut Bound, ty: &Ty) -> String {
        let name = self.new_name();
        bound.push((name.clone(), ty.clone()));
        name
    }

    /// Without `bound` it binds no name.
    fn pattern(&mut self, ty: &Ty, depth: usize, bound: Option<&mut Bound>) -> String {
        let is_leaf = depth == 0 || (depth < 3 && self.random.one_in(2));
        match (bound, self.random.below(8)) {
            (Some(bound), 1..) if is_leaf => self.name_in(bound, ty),
            _ if is_leaf => "_".to_owned(),
            (Some(bound), 0) => {
                let inner = self.shaped_pattern(ty, depth, Some(bound));
                format!("({inner} as {})", self.name_in(bound, ty))
            }
            (_, 1) => {
                let [left, right] = [(); 2].map(|()| self.shaped_pattern(ty, depth, None));
                format!("({left} | {right})")
            }
            (Some(bound), 2) if matches!(ty, Ty::Of(Holder::List, _)) => {
                let name = self.name_in(bound, &ty.part("e"));
                format!("([{name}] | _ :: {name} :: _)")
            }
            (bound, _) => self.shaped_pattern(ty, depth, bound),
        }
    }

    /// Between backquotes stands the type of a part, as in the tables of `forms`.
    fn shaped_pattern(&mut self, ty: &Ty, depth: usize, mut bound: Option<&mut Bound>) -> String {
        let shapes: &[&str] = match ty {
            Ty::Int => &["0", "1", "2", "3", "(-1)"],
            Ty::Bool => &["true", "false"],
            Ty::Char => &["'a'", "'Z'", "('a' .. 'f')", "('0' .. 'Z')"],
            Ty::Float => &["0.", "1.", "2.5"],
            Ty::String => &["\"\"", "\"a\"", "\"ab\""],
            Ty::Unit => &["()"],
            Ty::Shape => &[
                "Dot",
                "Gap",
                "(Line `int`)",
                "(Both (`t`, `t`))",
                "(Box { side = `float`; hits = `int` })",
            ],
            Ty::Exn => &[
                "Stop",
                "Exit",
                "Not_found",
                "(Found (`int`, `string`))",
                "(Failure `string`)",
                "(Invalid_argument `string`)",
                "Division_by_zero",
                "(Match_failure _)",
            ],
            Ty::Of(Holder::List, _) => {
                &["[]", "[`e`]", "[`e`; `e`]", "(`e` :: `t`)", "(`e` :: `t`)"]
            }
            Ty::Of(Holder::Option, _) => &["None", "(Some `e`)", "(Some `e`)"],
            Ty::Of(Holder::Array, _) => &["[||]", "[|`e`|]", "[|`e`; `e`|]"],
            Ty::Of(Holder::Ref, _) => &["{ contents = `e` }"],
            Ty::Of(Holder::Tree, _) => &["Leaf", "(Node (`t`, `e`, `t`))", "(Node _)"],
            Ty::Of(Holder::Entry, _) => {
                &["{ tag = `int`; item = `e`; _ }", "{ weight = `float`; tag = `int` }"]
            }
            Ty::Pair(..) => &["(`e`, `f`)"],
            // When a lazy pattern forces its value is up to the compiler.
            Ty::Of(Holder::Lazy, _) | Ty::Function(..) => &["_"],
        };
        let pieces =
            self.random.pick(shapes).split('`').enumerate().map(|(at, piece)| match at % 2 {
                0 => piece.to_owned(),
                _ => self.pattern(
                    &Ty::read(piece, &|name| ty.part(name)),
                    depth - 1,
                    bound.as_deref_mut(),
                ),
            });
        pieces.collect()
    }
}
