let x = 1
let next () = x + 1
let first () = match [x] with [0] -> 0 | _ -> 1;;
let x = "one" in next ();;
let x = 'c' in first ()
(* expect: 2 | 1 *)
(* expect --scope dynamic: error[type] | error[type] *)
