let seen : int list ref = ref []
let see x = seen := x :: !seen; x
let order f : int list = seen := []; ignore (f ()); List.rev !seen
let l = [1; 2; 3] and a = [| 1; 2; 3 |] and odd x = see x mod 2 = 1;;
List.map order List.[(fun () -> map see l); (fun () -> init 3 see); (fun () -> mapi (fun _ -> see) l); (fun () -> rev_map see l);
  (fun () -> filter odd l); (fun () -> fst (partition odd l)); (fun () -> concat_map (fun x -> [see x]) l);
  (fun () -> filter_map (fun x -> Some (see x)) l); (fun () -> map2 (fun x _ -> see x) l l); (fun () -> fold_right (fun x r -> see x :: r) l [])];;
List.map order Array.[(fun () -> map see a); (fun () -> init 3 see); (fun () -> map2 (fun x _ -> see x) a a); (fun () -> fold_right (fun x _ -> [| see x |]) a a)];;
order (fun () -> String.map (fun c -> Char.chr (see (Char.code c))) "abc");;
module M = Map.Make (Int)
module S = Set.Make (Int)
let m = List.fold_left (fun m k -> M.add k k m) M.empty [4; 2; 6; 1; 3; 5; 7; 8; 9];;
List.map order M.[(fun () -> map see m); (fun () -> filter (fun _ -> odd) m); (fun () -> fst (partition (fun _ -> odd) m));
  (fun () -> merge (fun k a _ -> ignore (see k); a) m m); (fun () -> union (fun k _ _ -> Some (see k)) m m)];;
order (fun () -> M.for_all (fun k _ -> see k > 0) m), order (fun () -> S.map see (S.of_list l)), order (fun () -> S.filter odd (S.of_list l));;
