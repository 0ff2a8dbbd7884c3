(* Exceptions as text. *)

let to_string error =
  let at (file, line, column) width what =
    "File \"" ^ file ^ "\", line " ^ string_of_int line ^ ", characters " ^ string_of_int column ^ "-"
    ^ string_of_int (column + width) ^ ": " ^ what
  in
  let rec text = function
    | Out_of_memory -> "Out of memory"
    | Stack_overflow -> "Stack overflow"
    | Match_failure place -> at place 5 "Pattern matching failed"
    | Assert_failure place -> at place 6 "Assertion failed"
    | Undefined_recursive_module place -> at place 6 "Undefined recursive module"
    | Fun.Finally_raised cause -> "Fun.Finally_raised: " ^ text cause
    | other -> Primitive.exception_text other
  in
  text error
