let say n = print_int n; n
let () = ignore (say 1 + say 2); (match say 3, say 4 with _ -> ()); for _ = say 5 to say 6 do () done
let () = ignore (List.map say [7; 8]); print_newline ()
(* expect: 21345678 *)
(* expect --order left: 12345678 *)
(* expect --order right: 21436578 *)
