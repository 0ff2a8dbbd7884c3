let why f = try ignore (f ()); "nothing" with error -> Printexc.to_string error
let a = [| 3; 1; 4 |];;
Array.(length a, make 2 'x', init 3 float, make_matrix 2 1 0, append a a, concat [[||]; a; [||]; [| 9 |]], concat [], sub a 1 2, copy a == a);;
let b = Array.init 6 Fun.id in Array.fill b 4 2 9; Array.blit b 0 b 1 3; b;;
Array.(to_list a, of_list [1; 2], map succ a, mapi ( + ) a, fold_left ( - ) 0 a, fold_right ( - ) a 0, fold_left_map (fun s x -> s + x, s) 0 a);;
Array.(for_all (( < ) 0) a, exists (( = ) 2) a, mem 4 a, memq 5 a, find_opt (( > ) 3) a, find_map (fun x -> Some (-x)) a);;
Array.(map2 ( * ) a a, for_all2 ( = ) a a, exists2 ( < ) a a, split (combine a (map float a)), of_seq (to_seq a), List.of_seq (to_seqi a));;
Array.iteri (Printf.printf "%d:%d ") a; Array.iter2 (Printf.printf "%d%d ") a a; Array.iter print_int a; print_newline ();;
List.map why Array.[(fun () -> make (-1) 0); (fun () -> init (-1) succ); (fun () -> sub a 2 2); (fun () -> map2 ( + ) a [||]); (fun () -> [| a.(3) |])];;
List.map why Array.[(fun () -> fill a 1 3 0); (fun () -> blit a 0 a 1 3); (fun () -> a.(-1) <- 0); (fun () -> iter2 (fun _ _ -> ()) a [||])];;
