Option.(value (Some 1) ~default:0, value ~default:0 None, get (some 'a'), bind (Some 1) (fun x -> Some (x + 1)), join (Some None), is_some none);;
Option.(fold ~none:0 ~some:succ (Some 1), to_list (Some 1), to_result ~none:"no" None, equal ( = ) None (Some 1), compare Int.compare None (Some 1));;
Option.get None;;
Result.(value (Error "e") ~default:1, get_ok (ok 1), map succ (Ok 1), map_error String.length (Error "ab"), bind (Ok 1) error, to_option (Ok 1), is_error (Ok 1));;
Result.fold ~ok:succ ~error:String.length (Error "abc");;
Result.get_ok (Error 1);;
Either.(map ~left:succ ~right:not (left 1), fold ~left:succ ~right:String.length (Right "ab"), find_left (Right 1), is_left (Left 1));;
Fun.(id 1, const 1 2, flip ( - ) 1 2, negate (( = ) 1) 1);;
Fun.protect ~finally:(fun () -> print_endline "finally") (fun () -> raise Exit);;
