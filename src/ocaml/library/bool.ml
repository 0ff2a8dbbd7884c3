(* Booleans. *)

type t = bool

let not = Primitive.not
let ( && ) = Primitive.and_also
let ( || ) = Primitive.or_else
let equal (a : bool) (b : bool) = a = b
let compare (a : bool) (b : bool) = compare a b
let to_int b = if b then 1 else 0
let to_float b = if b then 1. else 0.
let to_string = string_of_bool
