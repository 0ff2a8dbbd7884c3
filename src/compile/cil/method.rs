//! The CIL method of one function, or of one phrase's top level.

use super::call::CallSite;
use super::code::{Code, signature};
use super::size::check_arguments;
use crate::analysis::resolve::{Address, RecordId, TOP_LEVEL};
use crate::compile::locals::Holder;
use crate::compile::lower::lower;
use crate::compile::op::Op;
use crate::compile::phrase::Phrase;
use crate::syntax::{BinaryOp, BinderId, Error, NodeId, Notation, UnaryOp};

pub fn write(phrase: &Phrase, record: RecordId) -> Result<String, Error> {
    let mut method = Method { phrase, record, code: Code::new() };
    let at_owner = |error: Error| error.at(phrase.place(phrase.owner(record)));
    check_arguments(phrase.params(record).len()).map_err(at_owner)?;
    method.make_record();
    for (op, node) in lower(phrase, record)? {
        method.code.size.note(op, method.code.listing.depth());
        method.translate(op, node)?;
        method.code.size.check().map_err(at_owner)?;
    }
    Ok(method.finish())
}

struct Method<'p> {
    phrase: &'p Phrase<'p>,
    record: RecordId,
    code: Code,
}

impl Method<'_> {
    fn make_record(&mut self) {
        let names = self.phrase.names.record(self.record).slots;
        self.code.listing.quote(self.phrase, self.phrase.owner(self.record));
        if self.record == TOP_LEVEL {
            self.code.add(1, &format!("ldc.i4 {names}"));
            self.code.add(0, "call object[] Record::New(int32)");
        } else {
            self.code.add(1, "ldarg closure");
            self.code.add(1, &format!("ldc.i4 {names}"));
            self.code.add(1, "ldarg depth");
            self.code.add(-2, "call object[] Record::Enter(object, int32, int32)");
        }
        self.code.add(-1, "stloc frame");
        for param in self.phrase.params(self.record).iter() {
            self.push_slot(param);
            self.code.add(1, &format!("ldarg {}", self.phrase.variable(param)));
            self.code.add(-3, "stelem.ref");
            self.code.listing.note(&format!("bind {}", self.phrase.name(param)));
        }
    }

    fn translate(&mut self, op: Op, x: NodeId) -> Result<(), Error> {
        match op {
            Op::Begin => self.code.listing.quote(self.phrase, x),
            Op::Integer(n) => {
                self.code.add(1, &format!("ldc.i8 {n}"));
                self.code.add(0, "box int64");
            }
            Op::Boolean(b) => {
                self.code.add(1, if b { "ldc.i4.1" } else { "ldc.i4.0" });
                self.code.add(0, "box bool");
            }
            Op::Unit => self.code.add(1, "ldsfld class Unit Unit::only"),
            Op::String(text) => self.code.string(&self.phrase.tree[text]),
            Op::Load(binder) => self.load(binder, x),
            Op::Free(notation) => self.free_name(x, notation),
            Op::RecWithoutFun => self.checked(0, "object Failure::RecWithoutFun(string)", x),
            Op::Closure => self.closure(x),
            Op::Unary(op) => self.unary(op, x),
            Op::Binary(op) => self.binary(op, x),
            Op::NewRecord => {
                self.code.add(1, &format!("ldc.i4 {}", self.phrase.tree.labels(x).len()));
                self.code.add(0, "newobj instance void Struct::.ctor(int32)");
            }
            Op::PrepareField => self.code.add(1, "dup"),
            Op::SetField(index) => {
                self.code.add(1, &format!("ldc.i4 {index}"));
                self.code.string(&self.phrase.tree[self.phrase.tree.labels(x)[index]]);
                self.code.add(-4, "call void Struct::Set(class Struct, object, int32, string)");
            }
            Op::GetField(label) => {
                self.code.string(&self.phrase.tree[label]);
                self.checked(2, "object Struct::Get(object, string, string)", x);
                self.code.listing.note(&self.phrase.excerpt(x));
            }
            Op::CheckBoolean => {
                self.checked(1, "bool Check::Boolean(object, string)", x);
                self.code.add(0, "box bool");
            }
            Op::Open => self.open(x),
            Op::Prepare(binder) => self.prepare(binder),
            Op::Bind(binder) => self.bind(binder),
            Op::Close => {}
            Op::Save => self.code.save(Holder::Operand(x)),
            Op::Restore => self.code.restore(Holder::Operand(x)),
            Op::Discard => self.code.add(-1, "pop"),
            Op::Callee => {
                self.code.add(1, "dup");
                self.code.save(Holder::Construct(x));
            }
            Op::Call(call, boolean) => {
                let (phrase, caller, code) = (self.phrase, self.record, &mut self.code);
                CallSite { phrase, caller, code, appl: x }.write(call, boolean)?;
            }
            Op::Return => self.code.add(-1, "ret"),
            Op::Label(label) => self.code.listing.label(label),
            Op::Jump(to) => self.code.jump(0, "br", to),
            Op::Branch { when, to, takes_integers } => {
                let check = if takes_integers { "Guard" } else { "Boolean" };
                self.checked(1, &format!("bool Check::{check}(object, string)"), x);
                self.code.jump(-1, if when { "brtrue" } else { "brfalse" }, to);
            }
            Op::EnterLoop | Op::StartTurn | Op::LeaveLoop => self.renew_record(op, x),
        }
        Ok(())
    }

    fn load(&mut self, binder: BinderId, x: NodeId) {
        let Address { jumps, offset } = self.phrase.names.address(binder, self.record);
        self.code.add(1, "ldloc frame");
        self.code.add(1, &format!("ldc.i4 {jumps}"));
        self.code.add(1, &format!("ldc.i4 {offset}"));
        self.code.add(-2, "call object Record::Load(object[], int32, int32)");
        self.code.listing.note(&format!("{} at ({jumps}, {offset})", self.phrase.name(binder)));
        if self.phrase.is_late(binder) {
            self.code.string(&self.phrase.quoted_name(x));
            self.checked(2, "object Cell::Finished(object, string, string)", x);
        }
    }

    fn free_name(&mut self, x: NodeId, notation: Notation) {
        self.code.string(&self.phrase.quoted_name(x));
        self.code.string(&self.phrase.position(x).to_string());
        self.code.add(-1, "newobj instance void Unbound::.ctor(string, string)");
        if notation == Notation::Decl {
            self.code.add(0, "call object Unbound::Reject(object)");
        }
    }

    fn closure(&mut self, fun: NodeId) {
        let (tag, arity) = (self.phrase.function_tag(fun), self.phrase.tree.binders(fun).len());
        self.code.add(1, "ldloc frame");
        self.code.add(1, &format!("ldftn object Program::fun_{tag}({})", signature(arity)));
        self.code.add(1, &format!("ldc.i4 {arity}"));
        self.code.add(-2, "newobj instance void Closure::.ctor(object[], native int, int32)");
    }

    fn unary(&mut self, op: UnaryOp, x: NodeId) {
        match op {
            UnaryOp::New => self.code.add(0, "newobj instance void Cell::.ctor(object)"),
            UnaryOp::Print => self.code.add(0, "call object Host::Print(object)"),
            UnaryOp::Minus | UnaryOp::Iszero | UnaryOp::Not | UnaryOp::Deref => {
                self.checked(1, &format!("object Op::{}(object, string)", op.constructor()), x)
            }
        }
        self.code.listing.note(&self.phrase.excerpt(x));
    }

    fn binary(&mut self, op: BinaryOp, x: NodeId) {
        let name = match op {
            BinaryOp::Equal => "Equal",
            BinaryOp::Plus if self.phrase.has_strings => "Plus",
            // The runtime has a method for each of these.
            BinaryOp::Sum
            | BinaryOp::Plus
            | BinaryOp::Diff
            | BinaryOp::Prod
            | BinaryOp::Div
            | BinaryOp::Mod
            | BinaryOp::Eq
            | BinaryOp::Ne
            | BinaryOp::LessThan
            | BinaryOp::GreaterThan
            | BinaryOp::Leq
            | BinaryOp::Geq
            | BinaryOp::And
            | BinaryOp::Or
            | BinaryOp::Assign
            | BinaryOp::Concat => op.constructor(),
            BinaryOp::Cons => unreachable!("the compilers refuse lists"),
        };
        self.checked(2, &format!("object Op::{name}(object, object, string)"), x);
        self.code.listing.note(&self.phrase.excerpt(x));
    }

    /// A scope's slots are in the record already. Those of late names get their empty cells.
    fn open(&mut self, x: NodeId) {
        let phrase = self.phrase;
        for binder in phrase.tree.binders(x).iter().filter(|&binder| phrase.is_late(binder)) {
            self.push_slot(binder);
            self.code.add(1, "ldnull");
            self.code.add(0, "newobj instance void Cell::.ctor(object)");
            self.code.add(-3, "stelem.ref");
            self.code.listing.note(&format!("{} has no value yet", phrase.name(binder)));
        }
    }

    fn prepare(&mut self, binder: BinderId) {
        self.push_slot(binder);
        if self.phrase.is_late(binder) {
            self.code.add(-1, "ldelem.ref");
            self.code.add(0, "castclass Cell");
        }
    }

    fn bind(&mut self, binder: BinderId) {
        if self.phrase.is_late(binder) {
            self.code.add(-2, "stfld object Cell::content");
        } else {
            self.code.add(-3, "stelem.ref");
        }
        self.code.listing.note(&format!("bind {}", self.phrase.name(binder)));
    }

    /// A record has one slot for a name, however often a loop binds it. Where a closure could tell,
    /// each turn runs in a copy of the record as it was before the loop, so addresses still hold.
    fn renew_record(&mut self, op: Op, x: NodeId) {
        if !self.phrase.is_capturing_loop(x) {
            return;
        }
        let original = Holder::Construct(x);
        if op == Op::EnterLoop {
            self.code.add(1, "ldloc frame");
            self.code.save(original);
            return self.code.listing.note("the record before the loop");
        }
        if op == Op::StartTurn {
            self.code.copy(original);
            self.code.add(0, "castclass object[]");
            self.code.add(0, "call object[] Record::Copy(object[])");
            self.code.listing.note("a record for this turn's closures to keep");
        } else {
            self.code.restore(original);
            self.code.add(0, "castclass object[]");
        }
        self.code.add(-1, "stloc frame");
    }

    fn push_slot(&mut self, binder: BinderId) {
        self.code.add(1, "ldloc frame");
        self.code.add(1, &format!("ldc.i4 {}", self.phrase.names.home(binder).offset));
    }

    fn checked(&mut self, operands: isize, method: &str, blamed: NodeId) {
        self.code.checked(operands, method, self.phrase.position(blamed));
    }

    fn finish(self) -> String {
        let (phrase, owner) = (self.phrase, self.phrase.owner(self.record));
        let head = if self.record == TOP_LEVEL {
            format!("phrase_{}(int32 depth)", phrase.number)
        } else {
            let param = |param| format!("object {}, ", phrase.variable(param));
            let params: String = phrase.params(self.record).iter().map(param).collect();
            format!("fun_{}(object closure, {params}int32 depth)", phrase.function_tag(owner))
        };
        let temporaries: String =
            (0..self.code.locals.count()).map(|slot| format!(", object t{slot}")).collect();
        format!(
            "  // {}\n  .method private static object {head}\n  {{\n    .maxstack {}\n    \
             .locals init (object[] frame{temporaries})\n{}  }}\n\n",
            phrase.excerpt(owner),
            self.code.listing.max_depth(),
            self.code.listing.text()
        )
    }
}
