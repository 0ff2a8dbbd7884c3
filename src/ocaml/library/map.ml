(* Maps from ordered keys, as balanced search trees: the heights of a node's two sides differ by at most 2. *)

module type OrderedType = sig
  type t
  val compare : t -> t -> int
end

module type S = sig
  type key
  type +'a t
  val empty : 'a t
  val is_empty : 'a t -> bool
  val mem : key -> 'a t -> bool
  val add : key -> 'a -> 'a t -> 'a t
  val update : key -> ('a option -> 'a option) -> 'a t -> 'a t
  val singleton : key -> 'a -> 'a t
  val remove : key -> 'a t -> 'a t
  val merge : (key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
  val union : (key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
  val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
  val equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val for_all : (key -> 'a -> bool) -> 'a t -> bool
  val exists : (key -> 'a -> bool) -> 'a t -> bool
  val filter : (key -> 'a -> bool) -> 'a t -> 'a t
  val filter_map : (key -> 'a -> 'b option) -> 'a t -> 'b t
  val partition : (key -> 'a -> bool) -> 'a t -> 'a t * 'a t
  val cardinal : 'a t -> int
  val bindings : 'a t -> (key * 'a) list
  val min_binding : 'a t -> key * 'a
  val min_binding_opt : 'a t -> (key * 'a) option
  val max_binding : 'a t -> key * 'a
  val max_binding_opt : 'a t -> (key * 'a) option
  val choose : 'a t -> key * 'a
  val choose_opt : 'a t -> (key * 'a) option
  val split : key -> 'a t -> 'a t * 'a option * 'a t
  val find : key -> 'a t -> 'a
  val find_opt : key -> 'a t -> 'a option
  val find_first : (key -> bool) -> 'a t -> key * 'a
  val find_first_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val find_last : (key -> bool) -> 'a t -> key * 'a
  val find_last_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val map : ('a -> 'b) -> 'a t -> 'b t
  val mapi : (key -> 'a -> 'b) -> 'a t -> 'b t
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_rev_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
  val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
  val of_seq : (key * 'a) Seq.t -> 'a t
  val to_list : 'a t -> (key * 'a) list
  val of_list : (key * 'a) list -> 'a t
  val add_to_list : key -> 'a -> 'a list t -> 'a list t
end

module Make (Key : OrderedType) : S with type key = Key.t = struct
  type key = Key.t

  (* The left side, a key and its value, the right side, and the height. *)
  type 'a t = Empty | Node of 'a t * key * 'a * 'a t * int

  let empty = Empty
  let singleton k v = Node (Empty, k, v, Empty, 1)
  let is_empty = function Empty -> true | Node _ -> false
  let height = function Empty -> 0 | Node (_, _, _, _, h) -> h

  let node left k v right =
    let hl = height left and hr = height right in
    Node (left, k, v, right, 1 + if hl >= hr then hl else hr)

  (* A node whose sides may differ by 3. One or two rotations mend that. *)
  let balance left k v right =
    let hl = height left and hr = height right in
    if hl > hr + 2 then
      match left with
      | Node (a, k1, v1, Node (b, k2, v2, c, h), _) when h > height a -> node (node a k1 v1 b) k2 v2 (node c k v right)
      | Node (a, k1, v1, b, _) -> node a k1 v1 (node b k v right)
      | Empty -> assert false
    else if hr > hl + 2 then
      match right with
      | Node (Node (a, k1, v1, b, h), k2, v2, c, _) when h > height c -> node (node left k v a) k1 v1 (node b k2 v2 c)
      | Node (a, k1, v1, b, _) -> node (node left k v a) k1 v1 b
      | Empty -> assert false
    else Node (left, k, v, right, 1 + if hl >= hr then hl else hr)

  (* A node whose sides may have any heights. *)
  let rec join left k v right =
    match (left, right) with
    | Node (a, k1, v1, b, h), _ when h > height right + 2 -> balance a k1 v1 (join b k v right)
    | _, Node (a, k1, v1, b, h) when h > height left + 2 -> balance (join left k v a) k1 v1 b
    | _ -> node left k v right

  (* Finding *)

  let rec find key = function
    | Empty -> raise Not_found
    | Node (left, k, v, right, _) ->
      let order = Key.compare key k in
      if order = 0 then v else find key (if order < 0 then left else right)

  let rec subtree key = function
    | Empty -> Empty
    | Node (left, k, _, right, _) as t ->
      let order = Key.compare key k in
      if order = 0 then t else subtree key (if order < 0 then left else right)

  let find_opt key t = match subtree key t with Empty -> None | Node (_, _, v, _, _) -> Some v
  let mem key t = match subtree key t with Empty -> false | Node _ -> true

  let rec first_or best p = function
    | Empty -> best
    | Node (left, k, v, right, _) -> if p k then first_or (Some (k, v)) p left else first_or best p right

  let rec last_or best p = function
    | Empty -> best
    | Node (left, k, v, right, _) -> if p k then last_or (Some (k, v)) p right else last_or best p left

  let found = function Some binding -> binding | None -> raise Not_found
  let find_first_opt p t = first_or None p t
  let find_last_opt p t = last_or None p t
  let find_first p t = found (find_first_opt p t)
  let find_last p t = found (find_last_opt p t)

  let rec min_binding = function
    | Empty -> raise Not_found
    | Node (Empty, k, v, _, _) -> (k, v)
    | Node (left, _, _, _, _) -> min_binding left

  let rec max_binding = function
    | Empty -> raise Not_found
    | Node (_, k, v, Empty, _) -> (k, v)
    | Node (_, _, _, right, _) -> max_binding right

  let min_binding_opt t = if is_empty t then None else Some (min_binding t)
  let max_binding_opt t = if is_empty t then None else Some (max_binding t)
  let choose = min_binding
  let choose_opt = min_binding_opt

  (* Adding and removing. Where nothing changes, the very same map comes back. *)

  let rec add key value = function
    | Empty -> Node (Empty, key, value, Empty, 1)
    | Node (left, k, v, right, h) as t ->
      let order = Key.compare key k in
      if order = 0 then if v == value then t else Node (left, key, value, right, h)
      else if order < 0 then
        let changed = add key value left in
        if changed == left then t else balance changed k v right
      else
        let changed = add key value right in
        if changed == right then t else balance left k v changed

  let rec without_min = function
    | Empty -> Empty
    | Node (Empty, _, _, right, _) -> right
    | Node (left, k, v, right, _) -> balance (without_min left) k v right

  (* All the keys of [left] are below those of [right]. *)
  let concat left right =
    match (left, right) with
    | Empty, t | t, Empty -> t
    | _ -> let k, v = min_binding right in join left k v (without_min right)

  let rec remove key = function
    | Empty -> Empty
    | Node (left, k, v, right, _) as t ->
      let order = Key.compare key k in
      if order = 0 then concat left right
      else if order < 0 then
        let changed = remove key left in
        if changed == left then t else balance changed k v right
      else
        let changed = remove key right in
        if changed == right then t else balance left k v changed

  let update key f t = match f (find_opt key t) with Some value -> add key value t | None -> remove key t
  let add_to_list key x t = add key (x :: (match find_opt key t with Some l -> l | None -> [])) t

  (* Going through a map, in the order of its keys *)

  let rec iter f = function Empty -> () | Node (left, k, v, right, _) -> iter f left; f k v; iter f right
  let rec fold f t acc = match t with Empty -> acc | Node (left, k, v, right, _) -> fold f right (f k v (fold f left acc))
  let rec cardinal = function Empty -> 0 | Node (left, _, _, right, _) -> cardinal left + 1 + cardinal right
  let rec for_all p = function Empty -> true | Node (left, k, v, right, _) -> p k v && for_all p left && for_all p right
  let rec exists p = function Empty -> false | Node (left, k, v, right, _) -> p k v || exists p left || exists p right

  let rec mapi f = function
    | Empty -> Empty
    | Node (left, k, v, right, h) ->
      let left = mapi f left in
      let v = f k v in
      Node (left, k, v, mapi f right, h)

  let map f t = mapi (fun _ v -> f v) t
  let join_some left k value right = match value with Some v -> join left k v right | None -> concat left right

  let rec filter_map f = function
    | Empty -> Empty
    | Node (left, k, v, right, _) ->
      let left = filter_map f left in
      let value = f k v in
      join_some left k value (filter_map f right)

  let rec filter p = function
    | Empty -> Empty
    | Node (left, k, v, right, _) as t ->
      let kept_left = filter p left in
      let keep = p k v in
      let kept_right = filter p right in
      if not keep then concat kept_left kept_right
      else if kept_left == left && kept_right == right then t
      else join kept_left k v kept_right

  let rec partition p = function
    | Empty -> (Empty, Empty)
    | Node (left, k, v, right, _) ->
      let yes_left, no_left = partition p left in
      let yes = p k v in
      let yes_right, no_right = partition p right in
      if yes then (join yes_left k v yes_right, concat no_left no_right)
      else (concat yes_left yes_right, join no_left k v no_right)

  (* Two maps. The lower tree is split at the root of the higher. *)

  let rec split key = function
    | Empty -> (Empty, None, Empty)
    | Node (left, k, v, right, _) ->
      let order = Key.compare key k in
      if order = 0 then (left, Some v, right)
      else if order < 0 then let below, value, above = split key left in (below, value, join above k v right)
      else let below, value, above = split key right in (join left k v below, value, above)

  let rec merge f t1 t2 =
    match (t1, t2) with
    | Node (left, k, v, right, h), _ when h >= height t2 ->
      let below, other, above = split k t2 in
      join_some (merge f left below) k (f k (Some v) other) (merge f right above)
    | _, Node (left, k, v, right, _) ->
      let below, other, above = split k t1 in
      join_some (merge f below left) k (f k other (Some v)) (merge f above right)
    | _ -> Empty

  let rec union f t1 t2 =
    match (t1, t2) with
    | Empty, t | t, Empty -> t
    | Node (left, k, v, right, h1), Node (_, _, _, _, h2) when h1 >= h2 ->
      let below, other, above = split k t2 in
      let left = union f left below and right = union f right above in
      join_some left k (match other with None -> Some v | Some w -> f k v w) right
    | _, Node (left, k, w, right, _) ->
      let below, other, above = split k t1 in
      let left = union f below left and right = union f above right in
      join_some left k (match other with None -> Some w | Some v -> f k v w) right

  (* Lists and sequences *)

  let rec bindings_onto l = function
    | Empty -> l
    | Node (left, k, v, right, _) -> bindings_onto ((k, v) :: bindings_onto l right) left

  let bindings t = bindings_onto [] t
  let to_list = bindings
  let rec add_all t = function [] -> t | (k, v) :: rest -> add_all (add k v t) rest
  let of_list l = add_all Empty l

  let rec ascending t later () =
    match t with
    | Empty -> later ()
    | Node (left, k, v, right, _) -> ascending left (Seq.cons (k, v) (ascending right later)) ()

  let rec descending t later () =
    match t with
    | Empty -> later ()
    | Node (left, k, v, right, _) -> descending right (Seq.cons (k, v) (descending left later)) ()

  let to_seq t = ascending t Seq.empty
  let to_rev_seq t = descending t Seq.empty

  let to_seq_from key t =
    let rec from later = function
      | Empty -> later
      | Node (_, k, _, right, _) when Key.compare k key < 0 -> from later right
      | Node (left, k, v, right, _) -> from (Seq.cons (k, v) (ascending right later)) left
    in
    from Seq.empty t

  let add_seq seq t = Seq.fold_left (fun t (k, v) -> add k v t) t seq
  let of_seq seq = add_seq seq Empty

  let compare cmp t1 t2 =
    let rec from s1 s2 =
      match (s1 (), s2 ()) with
      | Seq.Nil, Seq.Nil -> 0
      | Seq.Nil, _ -> -1
      | _, Seq.Nil -> 1
      | Seq.Cons ((k1, v1), rest1), Seq.Cons ((k2, v2), rest2) ->
        let order = match Key.compare k1 k2 with 0 -> cmp v1 v2 | order -> order in
        if order = 0 then from rest1 rest2 else order
    in
    from (to_seq t1) (to_seq t2)

  let equal same t1 t2 = compare (fun v1 v2 -> if same v1 v2 then 0 else 1) t1 t2 = 0
end
