(* Lists. The depth of a recursion costs only memory here, so most of these are the textbook definitions. *)

type 'a t = 'a list

let rec length_from n = function [] -> n | _ :: rest -> length_from (n + 1) rest
let length l = length_from 0 l
let is_empty = function [] -> true | _ :: _ -> false

let rec compare_lengths l1 l2 =
  match (l1, l2) with
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1
  | _ :: rest1, _ :: rest2 -> compare_lengths rest1 rest2

let rec compare_length_with l n =
  match l with [] -> compare 0 n | _ :: rest -> if n <= 0 then 1 else compare_length_with rest (n - 1)

let cons x l = x :: l
let singleton x = [ x ]
let hd = function [] -> failwith "hd" | x :: _ -> x
let tl = function [] -> failwith "tl" | _ :: rest -> rest
let rec drop n l = match l with _ :: rest when n > 0 -> drop (n - 1) rest | _ -> l
let rec take n = function x :: rest when n > 0 -> x :: take (n - 1) rest | _ -> []
let rec drop_while p = function x :: rest when p x -> drop_while p rest | l -> l
let rec take_while p = function x :: rest when p x -> x :: take_while p rest | _ -> []
let nth l n = if n < 0 then invalid_arg "List.nth" else match drop n l with [] -> failwith "nth" | x :: _ -> x
let nth_opt l n = if n < 0 then invalid_arg "List.nth" else match drop n l with [] -> None | x :: _ -> Some x
let append = ( @ )
let rec rev_append l onto = match l with [] -> onto | x :: rest -> rev_append rest (x :: onto)
let rev l = rev_append l []
let rec concat = function [] -> [] | l :: rest -> l @ concat rest
let flatten = concat

(* Going through a list. Operands run from right to left, so a [let] makes [f] see the first item first. *)

let rec init_from i n f = if i >= n then [] else let x = f i in x :: init_from (i + 1) n f
let init n f = if n < 0 then invalid_arg "List.init" else init_from 0 n f
let rec iter f = function [] -> () | x :: rest -> f x; iter f rest
let rec iteri_from i f = function [] -> () | x :: rest -> f i x; iteri_from (i + 1) f rest
let iteri f l = iteri_from 0 f l
let rec map f = function [] -> [] | x :: rest -> let y = f x in y :: map f rest
let rec mapi_from i f = function [] -> [] | x :: rest -> let y = f i x in y :: mapi_from (i + 1) f rest
let mapi f l = mapi_from 0 f l
let rec fold_left f acc = function [] -> acc | x :: rest -> fold_left f (f acc x) rest
let rec fold_right f l acc = match l with [] -> acc | x :: rest -> f x (fold_right f rest acc)
let rev_map f l = fold_left (fun mapped x -> f x :: mapped) [] l
let rec concat_map f = function [] -> [] | x :: rest -> let ys = f x in ys @ concat_map f rest

let rec filter_map f = function
  | [] -> []
  | x :: rest -> (match f x with Some y -> y :: filter_map f rest | None -> filter_map f rest)

let rec fold_left_map f acc = function
  | [] -> (acc, [])
  | x :: rest ->
    let acc, y = f acc x in
    let acc, ys = fold_left_map f acc rest in
    (acc, y :: ys)

(* Two lists at once *)

let rec iter2 f l1 l2 =
  match (l1, l2) with
  | [], [] -> ()
  | x :: rest1, y :: rest2 -> f x y; iter2 f rest1 rest2
  | _ -> invalid_arg "List.iter2"

let rec map2 f l1 l2 =
  match (l1, l2) with
  | [], [] -> []
  | x :: rest1, y :: rest2 -> let z = f x y in z :: map2 f rest1 rest2
  | _ -> invalid_arg "List.map2"

let rec fold_pairs name f acc l1 l2 =
  match (l1, l2) with
  | [], [] -> acc
  | x :: rest1, y :: rest2 -> fold_pairs name f (f acc x y) rest1 rest2
  | _ -> invalid_arg name

let fold_left2 f acc l1 l2 = fold_pairs "List.fold_left2" f acc l1 l2
let rev_map2 f l1 l2 = fold_pairs "List.rev_map2" (fun mapped x y -> f x y :: mapped) [] l1 l2

let rec fold_right2 f l1 l2 acc =
  match (l1, l2) with
  | [], [] -> acc
  | x :: rest1, y :: rest2 -> f x y (fold_right2 f rest1 rest2 acc)
  | _ -> invalid_arg "List.fold_right2"

let rec for_all2 p l1 l2 =
  match (l1, l2) with
  | [], [] -> true
  | x :: rest1, y :: rest2 -> p x y && for_all2 p rest1 rest2
  | _ -> invalid_arg "List.for_all2"

let rec exists2 p l1 l2 =
  match (l1, l2) with
  | [], [] -> false
  | x :: rest1, y :: rest2 -> p x y || exists2 p rest1 rest2
  | _ -> invalid_arg "List.exists2"

let rec combine l1 l2 =
  match (l1, l2) with
  | [], [] -> []
  | x :: rest1, y :: rest2 -> (x, y) :: combine rest1 rest2
  | _ -> invalid_arg "List.combine"

let split pairs = (map fst pairs, map snd pairs)

(* Searching *)

let rec for_all p = function [] -> true | x :: rest -> p x && for_all p rest
let rec exists p = function [] -> false | x :: rest -> p x || exists p rest
let rec mem wanted = function [] -> false | x :: rest -> compare x wanted = 0 || mem wanted rest
let rec memq wanted = function [] -> false | x :: rest -> x == wanted || memq wanted rest
let rec find p = function [] -> raise Not_found | x :: rest -> if p x then x else find p rest
let rec find_opt p = function [] -> None | x :: rest -> if p x then Some x else find_opt p rest
let rec find_map f = function [] -> None | x :: rest -> (match f x with None -> find_map f rest | found -> found)

let rec find_mapi_from i f = function
  | [] -> None
  | x :: rest -> (match f i x with None -> find_mapi_from (i + 1) f rest | found -> found)

let find_mapi f l = find_mapi_from 0 f l
let find_index p l = find_mapi (fun i x -> if p x then Some i else None) l
let rec filter p = function [] -> [] | x :: rest -> if p x then x :: filter p rest else filter p rest
let find_all = filter

let rec filteri_from i p = function
  | [] -> []
  | x :: rest -> if p i x then x :: filteri_from (i + 1) p rest else filteri_from (i + 1) p rest

let filteri p l = filteri_from 0 p l

let partition p l =
  let rec deal yes no = function
    | [] -> (rev yes, rev no)
    | x :: rest -> if p x then deal (x :: yes) no rest else deal yes (x :: no) rest
  in
  deal [] [] l

let partition_map f l =
  let rec deal left right = function
    | [] -> (rev left, rev right)
    | x :: rest ->
      (match f x with Either.Left y -> deal (y :: left) right rest | Either.Right y -> deal left (y :: right) rest)
  in
  deal [] [] l

(* Association lists. The names with a q compare keys by [==]. *)

let rec assoc key = function [] -> raise Not_found | (k, v) :: rest -> if compare k key = 0 then v else assoc key rest
let rec assoc_opt key = function [] -> None | (k, v) :: rest -> if compare k key = 0 then Some v else assoc_opt key rest
let rec assq key = function [] -> raise Not_found | (k, v) :: rest -> if k == key then v else assq key rest
let rec assq_opt key = function [] -> None | (k, v) :: rest -> if k == key then Some v else assq_opt key rest
let rec mem_assoc key = function [] -> false | (k, _) :: rest -> compare k key = 0 || mem_assoc key rest
let rec mem_assq key = function [] -> false | (k, _) :: rest -> k == key || mem_assq key rest
let rec remove_first p = function [] -> [] | x :: rest -> if p x then rest else x :: remove_first p rest
let remove_assoc key l = remove_first (fun (k, _) -> compare k key = 0) l
let remove_assq key l = remove_first (fun (k, _) -> k == key) l

(* Sorting *)

(* Merges [l1], which is [x :: rest1], with [l2], which is [y :: rest2]. *)
let rec merge_heads cmp l1 x rest1 l2 y rest2 =
  if cmp x y <= 0 then x :: (match rest1 with [] -> l2 | x :: more -> merge_heads cmp rest1 x more l2 y rest2)
  else y :: (match rest2 with [] -> l1 | y :: more -> merge_heads cmp l1 x rest1 rest2 y more)

let merge cmp l1 l2 =
  match (l1, l2) with [], l | l, [] -> l | x :: rest1, y :: rest2 -> merge_heads cmp l1 x rest1 l2 y rest2

(* Sorts the first [n] items of [l], so that halving a list copies nothing. *)
let rec sort_first cmp n l =
  match l with
  | x :: y :: _ when n = 2 -> if cmp x y <= 0 then [ x; y ] else [ y; x ]
  | x :: _ when n = 1 -> [ x ]
  | [] -> []
  | _ ->
    let half = n asr 1 in
    let front = sort_first cmp half l in
    merge cmp front (sort_first cmp (n - half) (drop half l))

let sort cmp l = sort_first cmp (length l) l
let stable_sort = sort
let fast_sort = sort

let sort_uniq cmp l =
  let rec merge_once l1 l2 =
    match (l1, l2) with
    | [], l | l, [] -> l
    | x :: rest1, y :: rest2 ->
      let order = cmp x y in
      if order = 0 then x :: merge_once rest1 rest2
      else if order < 0 then x :: merge_once rest1 l2
      else y :: merge_once l1 rest2
  in
  let rec first n l =
    match l with
    | _ when n <= 1 -> take n l
    (* Of equal items the earliest stays, but for this case, in which OCaml keeps the second. *)
    | x :: (y :: _ as rest) when n = 3 && cmp x y = 0 -> first 2 rest
    | _ ->
      let half = n asr 1 in
      let front = first half l in
      merge_once front (first (n - half) (drop half l))
  in
  first (length l) l

(* Comparing, and sequences *)

let rec equal same l1 l2 =
  match (l1, l2) with
  | [], [] -> true
  | x :: rest1, y :: rest2 -> same x y && equal same rest1 rest2
  | _ -> false

let rec compare cmp l1 l2 =
  match (l1, l2) with
  | x :: rest1, y :: rest2 -> (match cmp x y with 0 -> compare cmp rest1 rest2 | order -> order)
  | _ -> compare_lengths l1 l2

let rec to_seq l () = match l with [] -> Seq.Nil | x :: rest -> Seq.Cons (x, to_seq rest)
let rec of_seq seq = match seq () with Seq.Nil -> [] | Seq.Cons (x, rest) -> x :: of_seq rest
