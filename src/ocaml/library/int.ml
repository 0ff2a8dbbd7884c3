(* Integers of 63 bits. *)

type t = int

let zero = 0
let one = 1
let minus_one = -1
let neg = Primitive.neg
let add = Primitive.add
let sub = Primitive.sub
let mul = Primitive.mul
let div = Primitive.div
let rem = Primitive.rem
let succ = succ
let pred = pred
let abs = abs
let max_int = max_int
let min_int = min_int
let logand = Primitive.logand
let logor = Primitive.logor
let logxor = Primitive.logxor
let lognot = lnot
let shift_left = Primitive.shift_left
let shift_right = Primitive.shift_right
let shift_right_logical = Primitive.shift_right_logical
let equal (a : int) (b : int) = a = b
let compare (a : int) (b : int) = compare a b
let min (a : int) (b : int) = if a <= b then a else b
let max (a : int) (b : int) = if a >= b then a else b
let to_float = Primitive.float_of_int
let of_float = Primitive.int_of_float
let to_string = Primitive.string_of_int
let hash (n : int) = Primitive.hash n
