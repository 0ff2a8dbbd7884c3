//! Builds a term around a constructor from its types, with operands from the stock.

use quickcheck::Gen;

use super::seeds::KEYS;
use super::stock::Stock;
use crate::against::dialect::Dialect;
use crate::against::exp::{Exp, Head};
use crate::against::ocaml::schema::PartType;
use crate::against::reply::means_failure;
use crate::against::role::Role;
use crate::against::words::{INTEGER, mentions};
use crate::check::Dice;

/// How deeply a type of lists or trees is unfolded, at most.
const MAX_DEPTH: usize = 6;

pub struct TermBuilder<'b> {
    dialect: &'b Dialect,
    stock: &'b Stock,
    tags: &'b [String],
    random: &'b mut Gen,
    /// The elements of a collection mostly come from this shelf.
    elements: Option<usize>,
    /// Two lists in one term are mostly this long, since they may be keys and their values.
    length: usize,
    keys_used: usize,
    /// The strings so far, which the constructor may bind.
    names: Vec<String>,
    /// Whether an operand may be a constructor that does not evaluate by itself.
    pub is_daring: bool,
}

impl<'b> TermBuilder<'b> {
    pub fn new(
        dialect: &'b Dialect,
        stock: &'b Stock,
        tags: &'b [String],
        random: &'b mut Gen,
    ) -> Self {
        let integers = stock.shelf_in("integers", random).filter(|_| random.one_in(2));
        let elements = integers.or_else(|| (!stock.is_empty()).then(|| stock.any_shelf(random)));
        let length = random.weighted(&[(1, 0), (3, 1), (4, 2), (4, 3)]);
        TermBuilder {
            dialect,
            stock,
            tags,
            random,
            elements,
            length,
            keys_used: 0,
            names: Vec::new(),
            is_daring: false,
        }
    }

    pub fn fresh(&mut self, constructor: usize) -> Option<Exp> {
        self.constructed(constructor, 0)
    }

    /// `term` with one part changed, mostly to one of the same kind or family.
    pub fn varied(&mut self, term: &Exp) -> Option<Exp> {
        let types = &self.dialect.schema.constructors[term.constructor()?].parts;
        let places = self.dialect.operands(term);
        if let Some(path) = self.random.choose(&places).filter(|_| !self.random.one_in(3))
            && let Some(shelf) = self.stock.shelf_of(term.at(path))
        {
            let relative = self.stock.shelf_in(self.stock.family_of(shelf), self.random)?;
            let shelf = self.random.pick(&[shelf, relative]);
            return Some(term.with(path, self.stock.draw(shelf, self.random)));
        }
        let at = self.random.below(types.len().max(1));
        Some(term.with(&[at], self.value(types.get(at)?, 0)?))
    }

    fn constructed(&mut self, constructor: usize, depth: usize) -> Option<Exp> {
        let parts = self.values(&self.dialect.schema.constructors[constructor].parts, depth)?;
        Some(Exp::new(Head::Constructor(constructor), parts))
    }

    fn values(&mut self, types: &[PartType], depth: usize) -> Option<Vec<Exp>> {
        types.iter().map(|of| self.value(of, depth)).collect()
    }

    /// `depth` is 0 for the constructor's own parts, and more inside a collection.
    fn value(&mut self, of: &PartType, depth: usize) -> Option<Exp> {
        let head = match of {
            _ if depth > MAX_DEPTH => return None,
            PartType::Int => Head::Int(self.random.pick(&[0, 1, 1, 2, 2, 3])),
            PartType::Bool => Head::Bool(self.random.one_in(2)),
            PartType::Float => Head::Float(self.random.below(3) as i64),
            PartType::Char => Head::Char(self.random.pick(b"ab")),
            PartType::String => Head::String(self.string(depth)),
            PartType::Tuple(parts) => {
                return Some(Exp::new(Head::Tuple, self.values(parts, depth)?));
            }
            PartType::List(item) => {
                let length = if self.random.one_in(5) { self.random.below(3) } else { self.length };
                return Some(Exp::new(
                    Head::List,
                    self.values(&vec![(**item).clone(); length], depth + 1)?,
                ));
            }
            PartType::Sort(sort) if *sort == self.dialect.exp => return self.operand(depth),
            PartType::Sort(sort) => return self.of_sort(*sort, depth),
            PartType::Array(_) | PartType::Function | PartType::Abstract => return None,
        };
        Some(Exp::leaf(head))
    }

    /// The keys inside one collection differ.
    fn string(&mut self, depth: usize) -> String {
        let text = match () {
            () if depth > 0 && !self.random.one_in(8) => {
                self.keys_used += 1;
                KEYS[(self.keys_used - 1) % KEYS.len()].to_owned()
            }
            () if !self.tags.is_empty() && self.random.one_in(2) => self.random.pick(self.tags),
            () => self.random.pick(&KEYS).to_owned(),
        };
        self.names.extend((depth == 0 && KEYS.contains(&&*text)).then(|| text.clone()));
        text
    }

    fn operand(&mut self, depth: usize) -> Option<Exp> {
        if self.is_daring && self.random.one_in(3) {
            let constructor = *self.random.choose(&self.dialect.extension)?;
            let key = self.dialect.has(Role::Den).then(|| Exp::den(self.random.pick(&KEYS)));
            return key
                .filter(|_| self.random.one_in(4))
                .or_else(|| self.constructed(constructor, depth + 1));
        }
        if self.is_daring
            && !self.names.is_empty()
            && self.dialect.has(Role::Den)
            && self.random.one_in(3)
        {
            return Some(Exp::den(&self.random.pick(&self.names)));
        }
        let keeps_to_elements =
            if depth > 0 { !self.random.one_in(10) } else { self.random.one_in(4) };
        let elements = self.elements?;
        let shelf = if keeps_to_elements { elements } else { self.stock.any_shelf(self.random) };
        Some(self.stock.draw(shelf, self.random))
    }

    /// A list or tree of the file's own type goes on until it is about `length` deep.
    fn of_sort(&mut self, sort: usize, depth: usize) -> Option<Exp> {
        let weighted = self.dialect.schema.constructors_of(sort).filter_map(|(id, constructor)| {
            let inside = || constructor.parts.iter().flat_map(PartType::parts);
            let is_unfit = constructor.is_closure(self.dialect.exp)
                || means_failure(&constructor.name)
                || inside().any(|part| matches!(part, PartType::Function | PartType::Abstract));
            let goes_on = inside().any(|part| *part == PartType::Sort(sort));
            let is_int = mentions(&constructor.name, INTEGER);
            let weight = if goes_on == (depth < self.length) { 8 } else { usize::from(!goes_on) };
            (!is_unfit && weight > 0).then_some((weight * (1 + usize::from(is_int)), id))
        });
        let weighted: Vec<_> = weighted.collect();
        let constructor = (!weighted.is_empty()).then(|| self.random.weighted(&weighted))?;
        self.constructed(constructor, depth + 1)
    }
}
