(* Floating-point numbers of 64 bits. *)

type t = float

let zero = 0.
let one = 1.
let minus_one = -1.
let pi = 3.141592653589793
let infinity = infinity
let neg_infinity = neg_infinity
let nan = nan
let max_float = max_float
let min_float = min_float
let epsilon = epsilon_float

(* Arithmetic *)

let neg = Primitive.fneg
let add = Primitive.fadd
let sub = Primitive.fsub
let mul = Primitive.fmul
let div = Primitive.fdiv
let rem = Primitive.frem
let abs = Primitive.fabs
let pow = Primitive.fpow
let sqrt = Primitive.sqrt
let cbrt = Primitive.cbrt
let exp = Primitive.exp
let expm1 = Primitive.expm1
let log = Primitive.log
let log10 = Primitive.log10
let log2 = Primitive.log2
let log1p = Primitive.log1p
let sin = Primitive.sin
let cos = Primitive.cos
let tan = Primitive.tan
let asin = Primitive.asin
let acos = Primitive.acos
let atan = Primitive.atan
let atan2 = Primitive.atan2
let sinh = Primitive.sinh
let cosh = Primitive.cosh
let tanh = Primitive.tanh
let hypot = Primitive.hypot
let trunc = Primitive.trunc
let round = Primitive.round
let ceil = Primitive.ceil
let floor = Primitive.floor
let ldexp = Primitive.ldexp
let copy_sign = Primitive.copysign
let exp2 x = 2. ** x
let frexp = frexp
let modf = modf

(* Kinds and conversions *)

let classify_float = classify_float
let is_nan (x : float) = x <> x
let is_finite x = x -. x = 0.
let is_infinite x = abs x = infinity
let is_integer x = is_finite x && trunc x = x
let sign_bit x = copy_sign 1. x < 0.
let of_int = Primitive.float_of_int
let to_int = Primitive.int_of_float
let of_string = Primitive.float_of_string
let of_string_opt = float_of_string_opt
let to_string = string_of_float

(* Order. [min] and [max] give nan if either number is, and put -0. before 0. *)

let compare (a : t) (b : t) = compare a b
let equal (a : t) (b : t) = compare a b = 0
let hash (x : t) = Primitive.hash x
let min (a : t) (b : t) : t = if is_nan a then a else if a < b || (a = b && sign_bit a) then a else b
let max (a : float) b = if is_nan a then a else if a > b || (a = b && sign_bit b) then a else b
let min_max (a : float) (b : float) : float * float = (min a b, max a b)
let min_num (a : t) (b : t) : t = if is_nan a then b else if is_nan b then a else min a b
let max_num (a : t) (b : t) : t = if is_nan a then b else if is_nan b then a else max a b
