(* Hash tables. A bucket is a chain of entries, newest first, so a new binding hides an older one of the same key. *)

(* An entry keeps its key's hash, which spares most comparisons and all hashing when the table grows. *)
type ('a, 'b) bucket = Empty | Entry of { hash : int; key : 'a; mutable data : 'b; next : ('a, 'b) bucket }

(* The number of buckets is a power of two. *)
type ('a, 'b) t = { mutable size : int; mutable buckets : ('a, 'b) bucket array; first_count : int }

let hash = Primitive.hash
let count = Primitive.array_length
let get = Primitive.array_get
let set = Primitive.array_set

let create n =
  let rec enough count = if count >= n || count >= 1 lsl 22 then count else enough (2 * count) in
  let first_count = enough 16 in
  { size = 0; buckets = Primitive.array_make first_count Empty; first_count }

let length t = t.size
let clear t = t.size <- 0; t.buckets <- Primitive.array_make (count t.buckets) Empty
let reset t = t.size <- 0; t.buckets <- Primitive.array_make t.first_count Empty

let push buckets hash key data =
  let i = hash land (count buckets - 1) in
  set buckets i (Entry { hash; key; data; next = get buckets i })

let rec push_all buckets = function
  | Empty -> ()
  | Entry { hash; key; data; next } -> push_all buckets next; push buckets hash key data

let spread t over =
  let buckets = Primitive.array_make over Empty in
  for i = 0 to count t.buckets - 1 do push_all buckets (get t.buckets i) done;
  buckets

let copy t = { t with buckets = spread t (count t.buckets) }

(* One key. These are told its hash, and how keys are compared, so that [Make] can use them too. *)

let bucket t hash = get t.buckets (hash land (count t.buckets - 1))

(* The part of a chain that starts at the key's entry. *)
let rec search same wanted_hash wanted = function
  | Entry { hash; key; next; _ } when hash <> wanted_hash || not (same wanted key) -> search same wanted_hash wanted next
  | chain -> chain

let add_hashed t hash key data =
  push t.buckets hash key data;
  t.size <- t.size + 1;
  if t.size > 2 * count t.buckets then t.buckets <- spread t (2 * count t.buckets)

let entry same t hash key = search same hash key (bucket t hash)
let data_of = function Entry { data; _ } -> data | Empty -> raise Not_found
let option_of = function Entry { data; _ } -> Some data | Empty -> None
let is_entry = function Entry _ -> true | Empty -> false

let find_all_hashed same t hash key =
  let rec all chain = match search same hash key chain with Entry { data; next; _ } -> data :: all next | Empty -> [] in
  all (bucket t hash)

let replace_hashed same t hash key data =
  match entry same t hash key with Entry found -> found.data <- data | Empty -> add_hashed t hash key data

let remove_hashed same t hash key =
  let rec without gone = function
    | Entry { next; _ } as chain when chain == gone -> next
    | Entry { hash; key; data; next } -> Entry { hash; key; data; next = without gone next }
    | Empty -> Empty
  in
  match entry same t hash key with
  | Empty -> ()
  | gone ->
    set t.buckets (hash land (count t.buckets - 1)) (without gone (bucket t hash));
    t.size <- t.size - 1

let same a b = compare a b = 0
let add t key data = add_hashed t (hash key) key data
let find t key = data_of (entry same t (hash key) key)
let find_opt t key = option_of (entry same t (hash key) key)
let mem t key = is_entry (entry same t (hash key) key)
let find_all t key = find_all_hashed same t (hash key) key
let replace t key data = replace_hashed same t (hash key) key data
let remove t key = remove_hashed same t (hash key) key

(* All keys *)

let fold f t acc =
  let buckets = t.buckets in
  let rec from i acc = function
    | Entry { key; data; next; _ } -> from i (f key data acc) next
    | Empty -> if i = count buckets then acc else from (i + 1) acc (get buckets i)
  in
  from 0 acc Empty

let iter f t = fold (fun key data () -> f key data) t ()

let filter_map_inplace f t =
  let rec kept = function
    | Empty -> Empty
    | Entry { hash; key; data; next } ->
      (match f key data with
       | Some data -> Entry { hash; key; data; next = kept next }
       | None -> t.size <- t.size - 1; kept next)
  in
  for i = 0 to count t.buckets - 1 do set t.buckets i (kept (get t.buckets i)) done

let to_seq t =
  let buckets = t.buckets in
  let rec from i chain () =
    match chain with
    | Entry { key; data; next; _ } -> Seq.Cons ((key, data), from i next)
    | Empty -> if i = count buckets then Seq.Nil else from (i + 1) (get buckets i) ()
  in
  from 0 Empty

let to_seq_keys t = Seq.map fst (to_seq t)
let to_seq_values t = Seq.map snd (to_seq t)
let add_seq t seq = Seq.iter (fun (key, data) -> add t key data) seq
let replace_seq t seq = Seq.iter (fun (key, data) -> replace t key data) seq
let of_seq seq = let t = create 16 in replace_seq t seq; t

(* Tables whose keys have an equality and a hash of their own *)

module type HashedType = sig
  type t
  val equal : t -> t -> bool
  val hash : t -> int
end

type ('a, 'b) table = ('a, 'b) t

module Make (Key : HashedType) = struct
  type key = Key.t
  type 'a t = (key, 'a) table

  let create = create
  let clear = clear
  let reset = reset
  let copy = copy
  let length = length
  let add t key data = add_hashed t (Key.hash key) key data
  let find t key = data_of (entry Key.equal t (Key.hash key) key)
  let find_opt t key = option_of (entry Key.equal t (Key.hash key) key)
  let mem t key = is_entry (entry Key.equal t (Key.hash key) key)
  let find_all t key = find_all_hashed Key.equal t (Key.hash key) key
  let replace t key data = replace_hashed Key.equal t (Key.hash key) key data
  let remove t key = remove_hashed Key.equal t (Key.hash key) key
  let fold = fold
  let iter = iter
  let filter_map_inplace = filter_map_inplace
  let to_seq = to_seq
  let to_seq_keys = to_seq_keys
  let to_seq_values = to_seq_values
  let add_seq t seq = Seq.iter (fun (key, data) -> add t key data) seq
  let replace_seq t seq = Seq.iter (fun (key, data) -> replace t key data) seq
  let of_seq seq = let t = create 16 in replace_seq t seq; t
end
