module Outer = struct
  let x = 1
  module Inner = struct type t = A | B of int let x = x + 1 let make () = B x end
end;;
Outer.x, Outer.Inner.x, Outer.Inner.make (), Outer.Inner.(x + Outer.x);;
module More = struct include Outer.Inner let x = x * 10 let is_a = function A -> true | B _ -> false end;;
More.x, More.is_a Outer.Inner.A;;
let module Local = struct let twice n = 2 * n end in Local.twice 4;;
module type COUNTER = sig type t val zero : t val next : t -> t end
module Plain : COUNTER with type t = int = struct type t = int let zero = 0 let next = succ end
module Hidden : COUNTER = Plain;;
Plain.next Plain.zero + 1, Hidden.(next zero);;
Hidden.zero + 1;;
module Fresh (C : COUNTER) = struct let now = ref C.zero let tick () = now := C.next !now; !now end
module One = Fresh (Plain)
module Two = Fresh (Plain);;
ignore (One.tick ()); One.tick () * 10 + Two.tick ();;
Stdlib.List.length [1], Stdlib.( + ) 1 2;;
