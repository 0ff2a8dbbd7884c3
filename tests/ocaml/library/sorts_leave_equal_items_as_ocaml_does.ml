let by_key (a, _) (b, _) = compare a b
let items n = List.init n (fun i -> (i * i + n) * 7 mod 5, i)
let in_array sort l = let a = Array.of_list l in sort by_key a; Array.to_list a
let digest sort = List.init 40 (fun n -> List.fold_left (fun sum (_, i) -> (sum * 31 + i) mod 9973) 0 (sort (items n)));;
List.sort by_key (items 7), in_array Array.sort (items 7);;
digest (List.sort by_key);;
digest (List.sort_uniq by_key);;
digest (in_array Array.sort);;
digest (in_array Array.stable_sort);;
List.merge by_key [1, 'a'; 3, 'a'] [1, 'b'; 2, 'b'; 4, 'b'];;
