let rec nest n =
  let exception Here of int in
  fun escape -> try if n = 0 then escape () else nest (n - 1) (fun () -> if n = 2 then raise (Here n) else escape ()) with Here k -> 100 * n + k;;
nest 3 (fun () -> 0);;
let first_even l = let exception Got of int in try List.iter (fun x -> if x mod 2 = 0 then raise (Got x)) l; None with Got x -> Some x;;
first_even [1; 4; 6], first_even [];;
module Make (X : sig end) = struct exception E let fail () = raise E end
module A = Make (struct end)
module B = Make (struct end);;
try A.fail () with B.E -> "B" | A.E -> "A";;
Exit = Exit, Failure "a" = Failure "a", Failure "a" = Not_found;;
