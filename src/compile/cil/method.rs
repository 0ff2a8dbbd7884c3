//! The CIL method of one function, or of one phrase's top level.

use super::size::{Size, check_arguments};
use super::string;
use crate::analysis::resolve::{Address, RecordId, TOP_LEVEL};
use crate::compile::Target;
use crate::compile::listing::Listing;
use crate::compile::locals::{Holder, Locals};
use crate::compile::lower::lower;
use crate::compile::op::{Call, Label, Op};
use crate::compile::phrase::Phrase;
use crate::syntax::{BinaryOp, BinderId, Error, NodeId, Notation, UnaryOp};

/// Mono passes this many in registers, besides the closure and the depth. It grows the stack for a
/// tail call with more, unless the caller was given as many.
const ARGUMENTS_IN_REGISTERS: usize = 4;

pub fn write(phrase: &Phrase, record: RecordId) -> Result<String, Error> {
    let mut method = Method {
        phrase,
        record,
        listing: Listing::new(Target::Cil),
        locals: Locals::default(),
        size: Size::default(),
    };
    let at_owner = |error: Error| error.at(phrase.place(phrase.owner(record)));
    check_arguments(phrase.params(record).len()).map_err(at_owner)?;
    method.make_record();
    for (op, node) in lower(phrase, record)? {
        method.size.note(op, method.listing.depth());
        method.translate(op, node)?;
        method.size.check().map_err(at_owner)?;
    }
    Ok(method.finish())
}

struct Method<'p> {
    phrase: &'p Phrase<'p>,
    record: RecordId,
    listing: Listing,
    locals: Locals,
    size: Size,
}

impl Method<'_> {
    fn make_record(&mut self) {
        let names = self.phrase.names.record(self.record).slots;
        self.listing.quote(self.phrase, self.phrase.owner(self.record));
        if self.record == TOP_LEVEL {
            self.add(1, &format!("ldc.i4 {names}"));
            self.add(0, "call object[] Record::New(int32)");
        } else {
            self.add(1, "ldarg closure");
            self.add(1, &format!("ldc.i4 {names}"));
            self.add(1, "ldarg depth");
            self.add(-2, "call object[] Record::Enter(object, int32, int32)");
        }
        self.add(-1, "stloc frame");
        for param in self.phrase.params(self.record).iter() {
            self.push_slot(param);
            self.add(1, &format!("ldarg {}", self.phrase.variable(param)));
            self.add(-3, "stelem.ref");
            self.listing.note(&format!("bind {}", self.phrase.name(param)));
        }
    }

    fn translate(&mut self, op: Op, x: NodeId) -> Result<(), Error> {
        match op {
            Op::Begin => self.listing.quote(self.phrase, x),
            Op::Integer(n) => {
                self.add(1, &format!("ldc.i8 {n}"));
                self.add(0, "box int64");
            }
            Op::Boolean(b) => {
                self.add(1, if b { "ldc.i4.1" } else { "ldc.i4.0" });
                self.add(0, "box bool");
            }
            Op::Load(binder) => self.load(binder, x),
            Op::Free(notation) => self.free_name(x, notation),
            Op::RecWithoutFun => self.checked(0, "object Failure::RecWithoutFun(string)", x),
            Op::Closure => self.closure(x),
            Op::Unary(op) => self.unary(op, x),
            Op::Binary(op) => {
                let name = if op == BinaryOp::Equal { "Equal" } else { op.constructor() };
                self.checked(2, &format!("object Op::{name}(object, object, string)"), x);
                self.listing.note(&self.phrase.excerpt(x));
            }
            Op::CheckBoolean => {
                self.checked(1, "bool Check::Boolean(object, string)", x);
                self.add(0, "box bool");
            }
            Op::Open => self.open(x),
            Op::Prepare(binder) => self.prepare(binder),
            Op::Bind(binder) => self.bind(binder),
            Op::Close => {}
            Op::Save => self.save(Holder::Operand(x)),
            Op::Restore => self.restore(Holder::Operand(x)),
            Op::Discard => self.add(-1, "pop"),
            Op::Callee => {
                self.add(1, "dup");
                self.save(Holder::Construct(x));
            }
            Op::Call(call) => self.call(call, x)?,
            Op::Return => self.add(-1, "ret"),
            Op::Label(label) => self.listing.label(label),
            Op::Jump(to) => self.jump(0, "br", to),
            Op::Branch { when, to, takes_integers } => {
                let check = if takes_integers { "Guard" } else { "Boolean" };
                self.checked(1, &format!("bool Check::{check}(object, string)"), x);
                self.jump(-1, if when { "brtrue" } else { "brfalse" }, to);
            }
            Op::EnterLoop | Op::StartTurn | Op::LeaveLoop => self.renew_record(op, x),
        }
        Ok(())
    }

    fn load(&mut self, binder: BinderId, x: NodeId) {
        let Address { jumps, offset } = self.phrase.names.address(binder, self.record);
        self.add(1, "ldloc frame");
        self.add(1, &format!("ldc.i4 {jumps}"));
        self.add(1, &format!("ldc.i4 {offset}"));
        self.add(-2, "call object Record::Load(object[], int32, int32)");
        self.listing.note(&format!("{} at ({jumps}, {offset})", self.phrase.name(binder)));
        if self.phrase.is_late(binder) {
            self.add(1, &format!("ldstr {}", string(&self.phrase.quoted_name(x))));
            self.checked(2, "object Cell::Finished(object, string, string)", x);
        }
    }

    fn free_name(&mut self, x: NodeId, notation: Notation) {
        self.add(1, &format!("ldstr {}", string(&self.phrase.quoted_name(x))));
        self.push_place(x);
        self.add(-1, "newobj instance void Unbound::.ctor(string, string)");
        if notation == Notation::Decl {
            self.add(0, "call object Unbound::Reject(object)");
        }
    }

    fn closure(&mut self, fun: NodeId) {
        let (tag, arity) = (self.phrase.function_tag(fun), self.phrase.tree.binders(fun).len());
        self.add(1, "ldloc frame");
        self.add(1, &format!("ldftn object Program::fun_{tag}({})", signature(arity)));
        self.add(1, &format!("ldc.i4 {arity}"));
        self.add(-2, "newobj instance void Closure::.ctor(object[], native int, int32)");
    }

    fn unary(&mut self, op: UnaryOp, x: NodeId) {
        match op {
            UnaryOp::New => self.add(0, "newobj instance void Cell::.ctor(object)"),
            UnaryOp::Print => self.add(0, "call object Host::Print(object)"),
            _ => self.checked(1, &format!("object Op::{}(object, string)", op.constructor()), x),
        }
        self.listing.note(&self.phrase.excerpt(x));
    }

    /// A scope's slots are in the record already. Those of late names get their empty cells.
    fn open(&mut self, x: NodeId) {
        let phrase = self.phrase;
        for binder in phrase.tree.binders(x).iter().filter(|&binder| phrase.is_late(binder)) {
            self.push_slot(binder);
            self.add(1, "ldnull");
            self.add(0, "newobj instance void Cell::.ctor(object)");
            self.add(-3, "stelem.ref");
            self.listing.note(&format!("{} has no value yet", phrase.name(binder)));
        }
    }

    fn prepare(&mut self, binder: BinderId) {
        self.push_slot(binder);
        if self.phrase.is_late(binder) {
            self.add(-1, "ldelem.ref");
            self.add(0, "castclass Cell");
        }
    }

    fn bind(&mut self, binder: BinderId) {
        if self.phrase.is_late(binder) {
            self.add(-2, "stfld object Cell::content");
        } else {
            self.add(-3, "stelem.ref");
        }
        self.listing.note(&format!("bind {}", self.phrase.name(binder)));
    }

    /// The closure and the arguments are on the stack. The depth and the code go on top.
    fn call(&mut self, call: Call, x: NodeId) -> Result<(), Error> {
        let args = self.phrase.tree.children(x).len() - 1;
        check_arguments(args).map_err(|error| error.at(self.phrase.place(x)))?;
        let room = ARGUMENTS_IN_REGISTERS.max(self.phrase.params(self.record).len());
        let replaces_caller = call != Call::Inner && args <= room;
        self.add(1, "ldarg depth");
        if !replaces_caller {
            self.add(1, "ldc.i4.1");
            self.add(-1, "add");
        }
        self.restore(Holder::Construct(x));
        self.add(1, &format!("ldc.i4 {args}"));
        self.checked(2, "native int Closure::Code(object, int32, string)", x);
        let prefix = if replaces_caller { "tail. " } else { "" };
        self.add(-2 - args as isize, &format!("{prefix}calli object({})", signature(args)));
        self.listing.note(&self.phrase.excerpt(x));
        if call != Call::Inner {
            self.add(-1, "ret");
        }
        Ok(())
    }

    /// A record has one slot for a name, however often a loop binds it. Where a closure could tell,
    /// each turn runs in a copy of the record as it was before the loop, so addresses still hold.
    fn renew_record(&mut self, op: Op, x: NodeId) {
        if !self.phrase.is_capturing_loop(x) {
            return;
        }
        let original = Holder::Construct(x);
        if op == Op::EnterLoop {
            self.add(1, "ldloc frame");
            self.save(original);
            return self.listing.note("the record before the loop");
        }
        if op == Op::StartTurn {
            self.add(1, &format!("ldloc t{}", self.locals.slot(original)));
            self.add(0, "castclass object[]");
            self.add(0, "call object[] Record::Copy(object[])");
            self.listing.note("a record for this turn's closures to keep");
        } else {
            self.restore(original);
            self.add(0, "castclass object[]");
        }
        self.add(-1, "stloc frame");
    }

    fn push_slot(&mut self, binder: BinderId) {
        self.add(1, "ldloc frame");
        self.add(1, &format!("ldc.i4 {}", self.phrase.names.home(binder).offset));
    }

    /// Calls a method that takes `operands` and the place to blame, and gives one value.
    fn checked(&mut self, operands: isize, method: &str, blamed: NodeId) {
        self.push_place(blamed);
        self.add(-operands, &format!("call {method}"));
    }

    fn push_place(&mut self, x: NodeId) {
        self.add(1, &format!("ldstr \"{}\"", self.phrase.position(x)));
    }

    fn save(&mut self, holder: Holder) {
        let slot = self.locals.take(holder, 1);
        self.add(-1, &format!("stloc t{slot}"));
    }

    fn restore(&mut self, holder: Holder) {
        let slot = self.locals.release(holder);
        self.add(1, &format!("ldloc t{slot}"));
    }

    fn jump(&mut self, effect: isize, mnemonic: &str, to: Label) {
        self.size.instructions += 1;
        self.listing.jump(effect, mnemonic, to);
    }

    fn add(&mut self, effect: isize, instruction: &str) {
        self.size.instructions += 1;
        self.listing.add(effect, instruction);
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
            (0..self.locals.count()).map(|slot| format!(", object t{slot}")).collect();
        format!(
            "  // {}\n  .method private static object {head}\n  {{\n    .maxstack {}\n    \
             .locals init (object[] frame{temporaries})\n{}  }}\n\n",
            phrase.excerpt(owner),
            self.listing.max_depth(),
            self.listing.text()
        )
    }
}

/// The parameter types of a function's method: its closure, its arguments, and the calls pending.
fn signature(arity: usize) -> String {
    format!("object, {}int32", "object, ".repeat(arity))
}
