//! The types and exceptions that the language itself knows. The library declares the others.

use super::declaration::{Body, Case, Field, Parameter};
use super::{Declaration, DeclarationId, Exception, ExceptionId, GENERIC, Ty, Types};

pub const INT: DeclarationId = DeclarationId(0);
pub const CHAR: DeclarationId = DeclarationId(1);
pub const STRING: DeclarationId = DeclarationId(2);
pub const BYTES: DeclarationId = DeclarationId(3);
pub const FLOAT: DeclarationId = DeclarationId(4);
pub const BOOL: DeclarationId = DeclarationId(5);
pub const UNIT: DeclarationId = DeclarationId(6);
pub const EXN: DeclarationId = DeclarationId(7);
pub const ARRAY: DeclarationId = DeclarationId(8);
pub const LIST: DeclarationId = DeclarationId(9);
pub const LAZY: DeclarationId = DeclarationId(10);
pub const OPTION: DeclarationId = DeclarationId(11);
pub const REF: DeclarationId = DeclarationId(12);
pub const FORMAT: DeclarationId = DeclarationId(13);

/// Each name, and whether each of its parameters is consumed.
pub const TYPES: [(DeclarationId, &str, &[bool]); 14] = [
    (INT, "int", &[]),
    (CHAR, "char", &[]),
    (STRING, "string", &[]),
    (BYTES, "bytes", &[]),
    (FLOAT, "float", &[]),
    (BOOL, "bool", &[]),
    (UNIT, "unit", &[]),
    (EXN, "exn", &[]),
    (ARRAY, "array", &[true]),
    (LIST, "list", &[false]),
    (LAZY, "lazy_t", &[false]),
    (OPTION, "option", &[false]),
    (REF, "ref", &[true]),
    (FORMAT, "format6", &[true; 6]),
];

pub const MATCH_FAILURE: ExceptionId = ExceptionId(0);
pub const ASSERT_FAILURE: ExceptionId = ExceptionId(1);

const PLACE: &[DeclarationId] = &[STRING, INT, INT];

/// Each name, and the parts of its one argument.
pub const EXCEPTIONS: [(&str, &[DeclarationId]); 12] = [
    ("Match_failure", PLACE),
    ("Assert_failure", PLACE),
    ("Undefined_recursive_module", PLACE),
    ("Invalid_argument", &[STRING]),
    ("Failure", &[STRING]),
    ("Sys_error", &[STRING]),
    ("Not_found", &[]),
    ("Out_of_memory", &[]),
    ("Stack_overflow", &[]),
    ("End_of_file", &[]),
    ("Division_by_zero", &[]),
    ("Sys_blocked_io", &[]),
];

pub fn declare(types: &mut Types) {
    types.level = GENERIC;
    for (_, name, parameters) in TYPES {
        let parameter = |&is_consumed| Parameter { variable: types.parameter(None), is_consumed };
        let parameters = parameters.iter().map(parameter).collect();
        let declaration = Declaration::abstract_type(name.into(), "".into(), parameters);
        types.declare(Declaration { is_everywhere: true, ..declaration });
    }
    let case = |name: &str, arguments| Case { name: name.into(), arguments };
    let some = case("Some", types[OPTION].variables());
    types[OPTION].body = Body::variant(vec![case("None", Vec::new()), some]);
    let ty = types[REF].parameters[0].variable;
    types[REF].body = Body::record(vec![Field { name: "contents".into(), is_mutable: true, ty }]);
    for (name, parts) in EXCEPTIONS {
        let mut arguments: Vec<Ty> = parts.iter().map(|&part| types.named(part, &[])).collect();
        if arguments.len() > 1 {
            arguments = vec![types.add(super::Shape::Tuple(arguments.into()))];
        }
        let case = case(name, arguments);
        types.declare_exception(Exception {
            case,
            home: "".into(),
            is_local: false,
            same_as: None,
        });
    }
    types.level = 0;
}
