module M = Map.Make (Int)
let of_keys keys = List.fold_left (fun m k -> M.add k (k * k) m) M.empty keys
let m = of_keys [5; 1; 9; 3; 7] and n = of_keys [3; 4];;
M.(bindings m, cardinal m, find 3 m, find_opt 4 m, mem 9 m, min_binding m, max_binding_opt m, choose m, is_empty m);;
M.(bindings (remove 5 m), remove 4 m == m, add 3 9 m == m, bindings (update 1 (fun _ -> None) (update 2 (fun _ -> Some 0) m)));;
M.(find_first (fun k -> k > 3) m, find_last_opt (fun k -> k < 1) m, fold (fun k _ l -> k :: l) m [], exists ( = ) m, for_all ( <= ) m);;
M.(bindings (union (fun _ a b -> Some (a + b)) m n), bindings (merge (fun _ a b -> if a = None then b else None) m n));;
let below, at, above = M.split 5 m in M.bindings below, at, M.bindings above;;
M.(bindings (filter_map (fun k v -> if k > 5 then Some (float v) else None) m), bindings (mapi ( + ) n), equal ( = ) m m, compare Int.compare m n);;
M.(List.of_seq (to_seq_from 4 m), List.of_seq (to_rev_seq n), bindings (of_seq (to_seq n)));;
let big = List.fold_left (fun m k -> M.remove (k * 3) m) (of_keys (List.init 200 (fun i -> i * 37 mod 200))) (List.init 70 Fun.id) in
M.cardinal big, M.fold (fun k _ sum -> (sum * 7 + k) mod 10007) big 0;;
M.find 0 m;;
m, M.add;;
