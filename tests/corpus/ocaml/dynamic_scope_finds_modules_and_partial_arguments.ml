let make () = let module M = struct let x = 5 end in fun () -> M.x
let add a b = a + b
let add_two = add 2;;
(make () (), let a = 40 in add_two a)
(* expect --scope dynamic: (5, 42) *)
