(* OCaml 4.13 lacks these, so the replies beside this file do not come from it. *)
let l = [3; 1; 4] and items s = List.of_seq (Seq.take 4 s);;
List.(is_empty l, take 2 l, drop 2 l, take 9 l, take_while (( <> ) 4) l, drop_while (( < ) 2) l, find_index (( = ) 4) l);;
let a = Array.init_matrix 2 2 ( - ) in Array.map_inplace (Array.map abs) a; a, Array.find_index (( = ) [| 1; 0 |]) a;;
List.map items Seq.[ints 5; repeat 1; iterate (( * ) 2) 1; cycle (List.to_seq l); init 2 succ; drop 2 (ints 0)];;
List.map items Seq.[scan ( + ) 0 (ints 1); mapi ( * ) (ints 1); take_while (( > ) 2) (ints 0); drop_while (( > ) 2) (ints 0)];;
Seq.(length (init 3 succ), is_empty empty, find (( < ) 2) (ints 0), exists (( = ) 3) (ints 0), for_all (( > ) 3) (ints 0));;
module M = Map.Make (Int);;
M.(to_list (add_to_list 1 'b' (of_list [2, []; 1, ['a']])));;
