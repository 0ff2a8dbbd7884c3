//! The promise at the head of `code.rs`, with random words in the stack and the heap.
//!
//! Both lie between guard words. A write outside changes a guard. A read outside shows as a
//! difference between two runs that differ only in their guards, or else as a crash.

use super::code::Code;
use super::compiler::Job;
use super::region::Region;
use crate::engine::vm::heap::{Heap, MARGIN, Space};
use crate::engine::vm::link::Link;
use crate::engine::vm::word::{Tag, Word};
use crate::engine::vm::{Cursor, Halted, Kept};
use crate::ocaml::{Compiler, NoFiles, Program};
use crate::runtime::{Budget, Context, Jit, Options};
use crate::syntax::{Notation, Term, Tree};

const GUARD: usize = 1 << 9;
const STACK: usize = 1 << 7;
const HEAP: usize = (1 << 8) + MARGIN;
const RUNS: u64 = 6000;

const BRACE: &str = "
    let from = fn(n) { n :? from(n + 1) };
    let far = {a = 1, b = 2, c = 3};
    let f = fn(g, l, c) { match l {
        nil -> far.c + {c = 1}.c == 0 || g(g, from(*c), c)
      | h :: t -> c := #a(#b(h)); match h { #a(r) -> r.b / r.c + g(fn(x) { x % h }, h :: t, new t) } } };
    f(f, nil, new 0)";

const OCAML: &str = r#"
    type t = A | B of float * t | C of { mutable x : float; mutable s : string; a : t array }
    exception E of t
    let rec f g n (b : bytes) = function
      | A -> if n / (n - 1) > n mod (n lsl 2) then raise (E A) else g n n
      | B (x, t) -> (try f g (int_of_float (x *. x)) b t with E (B (y, _)) when y < x -> B (x +. y, t))
      | C r ->
        let c = C r in
        r.x <- sqrt r.x /. float n; r.a.(n) <- c; r.s <- r.s ^ string_of_int (Hashtbl.hash c);
        Bytes.set b n r.s.[n + 1];
        if c = r.a.(n + 1) || r.s = "a" then g (compare c A) 1 else f (fun x -> g (x + Array.length r.a)) n b r.a.(0)
    let _ = f (fun _ _ -> A) 0 Bytes.empty A"#;

#[test]
fn the_courses_code_keeps_within_the_vm() {
    let (term, options): (Term, _) = (BRACE.parse().unwrap(), Options::default());
    let mut kept = Kept::new(&options);
    assert!(kept.load(Context::new(&term, &options)).is_ok());
    keeps_within_the_vm(&kept, &term.tree);
}

#[test]
fn ocaml_code_keeps_within_the_vm() {
    let options = Options { jit: Jit::Never, ..Options::default() };
    let compiler = Compiler::new(&options, Box::new(NoFiles)).unwrap();
    let program = Program::new(compiler, &[("test".to_owned(), OCAML.into())]).unwrap();
    let (tree, mut kept) = (program.compiler.tree(), Kept::new(&options));
    for item in program.phrases.iter().flat_map(|phrase| &phrase.items) {
        let mut vm = kept
            .load(Context { tree, root: item.root, notation: Notation::Ocaml, options: &options })
            .unwrap();
        if let Ok(Halted::With(result)) = vm.run(&mut ()) {
            let value = vm.word(result).unwrap();
            kept.define(&item.defines, value);
        }
    }
    keeps_within_the_vm(&kept, tree);
}

fn keeps_within_the_vm(kept: &Kept, tree: &Tree) {
    let job = Job {
        program: kept.program.clone(),
        region: Region::all_that_fits(&kept.program),
        can_compute: true,
    };
    let code = job.start(usize::MAX).unwrap().finish().unwrap();
    let mut stops = std::collections::BTreeSet::new();
    for seed in 0..RUNS {
        let [first, second] = [Word(0), Word(-1)].map(|guard| run(&code, kept, tree, seed, guard));
        assert!(first == second, "with seed {seed}, the code reads a guard");
        stops.insert(first.0);
    }
    assert!(stops.len() > code.region().len() / 8, "the runs hardly start: {stops:?}");
}

/// Gives the operation at which it stops, and the stack and the heap.
fn run(code: &Code, kept: &Kept, tree: &Tree, seed: u64, guard: Word) -> (usize, Vec<Word>) {
    let mut dice =
        Dice { state: seed, entries: code.entries(), functions: kept.program.functions.len() };
    let (mut stack, mut heap) = (vec![guard; STACK + 2 * GUARD], Heap::default());
    heap.words = Space::new(HEAP + 2 * GUARD).unwrap();
    heap.words.fill(guard);
    heap.words.narrow(GUARD..GUARD + HEAP);
    heap.constants = kept.heap.constants.iter().map(|_| dice.word()).collect();
    stack[GUARD..][..STACK]
        .iter_mut()
        .chain(heap.words.iter_mut())
        .for_each(|word| *word = dice.word());
    (heap.top, heap.limit, heap.nursery) = (dice.below(HEAP), dice.below(HEAP), dice.below(HEAP));
    let (pc, frame, handler) = (dice.entry(), dice.below(STACK), dice.below(STACK * 9));
    let mut at = Cursor { pc, frame, handler, depth: 1 << 20, floor: dice.below(8), raised_at: 0 };
    let mut budget = Budget::new(&Options::default());
    budget.poll(0, 0, &mut ()).unwrap();

    if code.run(&mut at, &mut stack[GUARD..][..STACK], &mut heap, &mut budget, tree).is_some() {
        assert!(at.frame < STACK && heap.top <= heap.limit && heap.limit <= HEAP, "seed {seed}");
    }
    let mut inside = stack.drain(GUARD..GUARD + STACK).collect::<Vec<_>>();
    inside.extend(heap.words.iter());
    let mut guards = stack.iter().chain(heap.words.outside());
    assert!(guards.all(|&word| word == guard), "with seed {seed}, the code writes a guard");
    (at.pc, inside)
}

struct Dice<'d> {
    state: u64,
    entries: &'d [usize],
    functions: usize,
}

impl Dice<'_> {
    /// Mostly a word that passes the first checks, and often one that leads just past an end.
    fn word(&mut self) -> Word {
        let (index, few) = (self.below(HEAP + GUARD / 4), self.below(4));
        match self.below(14) {
            0 => Word(self.bits() as i64),
            1 => Word::wrapped(few as i64 - 1),
            2 => Word([i64::MIN, i64::MAX, -1, 8 * index as i64][few]),
            3 => Word::wrapped(index as i64),
            4..=6 => Word::object(Tag::Block, index),
            7 => Word::object([Tag::Cons, Tag::Cons, Tag::Cell, Tag::Lazy][few], index),
            8 => Word::function(self.below(self.functions + 2) as u32),
            9 => Word::header(few as u32, self.below(2 * HEAP) as u32),
            10 => Word::bytes_header(self.below(16 * HEAP)),
            11 => Word::label(crate::syntax::Symbol(self.below(16) as u32))
                .holding(Word::object(Tag::Lazy, index)),
            _ => Link::new(self.entry(), self.below(STACK / (1 + 8 * few)) as u32).0,
        }
    }

    fn entry(&mut self) -> usize {
        self.entries[self.below(self.entries.len())]
    }

    fn below(&mut self, bound: usize) -> usize {
        (self.bits() % bound as u64) as usize
    }

    /// SplitMix64.
    fn bits(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }
}
