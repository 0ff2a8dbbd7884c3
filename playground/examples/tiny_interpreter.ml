(* An interpreter is a function over a tree. Under Calls,
   each record of value is one node, with its environment. *)

type term =
  | Number of int
  | Name of string
  | Add of term * term
  | Bind of string * term * term

let rec value term names =
  match term with
  | Number n -> n
  | Name x -> List.assoc x names
  | Add (left, right) -> value left names + value right names
  | Bind (x, first, body) -> value body ((x, value first names) :: names)

(* let x = 1 + 2 in x + x *)
let program = Bind ("x", Add (Number 1, Number 2), Add (Name "x", Name "x"));;

value program [];;
