(* Sets of ordered elements. A set is a map from its elements to [()]. *)

module type OrderedType = Map.OrderedType

module type S = sig
  type elt
  type t
  val empty : t
  val is_empty : t -> bool
  val mem : elt -> t -> bool
  val add : elt -> t -> t
  val singleton : elt -> t
  val remove : elt -> t -> t
  val union : t -> t -> t
  val inter : t -> t -> t
  val disjoint : t -> t -> bool
  val diff : t -> t -> t
  val compare : t -> t -> int
  val equal : t -> t -> bool
  val subset : t -> t -> bool
  val iter : (elt -> unit) -> t -> unit
  val map : (elt -> elt) -> t -> t
  val fold : (elt -> 'a -> 'a) -> t -> 'a -> 'a
  val for_all : (elt -> bool) -> t -> bool
  val exists : (elt -> bool) -> t -> bool
  val filter : (elt -> bool) -> t -> t
  val filter_map : (elt -> elt option) -> t -> t
  val partition : (elt -> bool) -> t -> t * t
  val cardinal : t -> int
  val elements : t -> elt list
  val min_elt : t -> elt
  val min_elt_opt : t -> elt option
  val max_elt : t -> elt
  val max_elt_opt : t -> elt option
  val choose : t -> elt
  val choose_opt : t -> elt option
  val split : elt -> t -> t * bool * t
  val find : elt -> t -> elt
  val find_opt : elt -> t -> elt option
  val find_first : (elt -> bool) -> t -> elt
  val find_first_opt : (elt -> bool) -> t -> elt option
  val find_last : (elt -> bool) -> t -> elt
  val find_last_opt : (elt -> bool) -> t -> elt option
  val of_list : elt list -> t
  val to_seq_from : elt -> t -> elt Seq.t
  val to_seq : t -> elt Seq.t
  val to_rev_seq : t -> elt Seq.t
  val add_seq : elt Seq.t -> t -> t
  val of_seq : elt Seq.t -> t
  val to_list : t -> elt list
end

module Make (Element : OrderedType) : S with type elt = Element.t = struct
  module Tree = Map.Make (Element)

  type elt = Element.t
  type t = unit Tree.t

  let empty = Tree.empty
  let is_empty = Tree.is_empty
  let singleton x = Tree.singleton x ()
  let mem = Tree.mem
  let add x t = Tree.add x () t
  let remove = Tree.remove
  let cardinal = Tree.cardinal

  (* Going through a set, in order *)

  let iter f t = Tree.iter (fun x () -> f x) t
  let fold f t acc = Tree.fold (fun x () acc -> f x acc) t acc
  let for_all p t = Tree.for_all (fun x () -> p x) t
  let exists p t = Tree.exists (fun x () -> p x) t
  let filter p t = Tree.filter (fun x () -> p x) t
  let partition p t = Tree.partition (fun x () -> p x) t
  let map f t = fold (fun x mapped -> add (f x) mapped) t empty
  let filter_map f t = fold (fun x mapped -> match f x with Some y -> add y mapped | None -> mapped) t empty

  (* Finding *)

  let element = function Some (x, ()) -> Some x | None -> None
  let min_elt t = fst (Tree.min_binding t)
  let max_elt t = fst (Tree.max_binding t)
  let min_elt_opt t = element (Tree.min_binding_opt t)
  let max_elt_opt t = element (Tree.max_binding_opt t)
  let choose = min_elt
  let choose_opt = min_elt_opt
  let find_first p t = fst (Tree.find_first p t)
  let find_last p t = fst (Tree.find_last p t)
  let find_first_opt p t = element (Tree.find_first_opt p t)
  let find_last_opt p t = element (Tree.find_last_opt p t)
  let find x t = if mem x t then find_first (fun y -> Element.compare y x >= 0) t else raise Not_found
  let find_opt x t = if mem x t then Some (find x t) else None
  let split x t = let below, found, above = Tree.split x t in (below, found <> None, above)

  (* Two sets *)

  let union t1 t2 = Tree.union (fun _ () () -> Some ()) t1 t2
  let inter t1 t2 = filter (fun x -> mem x t2) t1
  let diff t1 t2 = filter (fun x -> not (mem x t2)) t1
  let subset t1 t2 = for_all (fun x -> mem x t2) t1
  let disjoint t1 t2 = not (exists (fun x -> mem x t2) t1)
  let compare t1 t2 = Tree.compare (fun () () -> 0) t1 t2
  let equal t1 t2 = compare t1 t2 = 0

  (* Lists and sequences *)

  let elements t = List.rev (fold List.cons t [])
  let to_list = elements
  let of_list l = List.fold_left (fun t x -> add x t) empty l
  let to_seq t = Seq.map fst (Tree.to_seq t)
  let to_rev_seq t = Seq.map fst (Tree.to_rev_seq t)
  let to_seq_from x t = Seq.map fst (Tree.to_seq_from x t)
  let add_seq seq t = Seq.fold_left (fun t x -> add x t) t seq
  let of_seq seq = add_seq seq empty
end
