let k = 1
let add x = x + k
let with_other_k () = let k = 100 in List.map add [1; 2];;
with_other_k ()
(* expect: [2; 3] *)
(* expect --scope dynamic: [101; 102] *)
