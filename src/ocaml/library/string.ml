(* Strings of bytes. Only this library may write to one, and does so only while it makes it. *)

type t = string

let length = Primitive.string_length
let get = Primitive.string_get
let unsafe_get = Primitive.string_get
let cat = Primitive.string_append
let empty = ""
let equal (a : t) (b : t) = a = b
let compare : t -> t -> int = Primitive.compare
let hash (s : t) = Primitive.hash s

(* Making and copying *)

let make n c = if n < 0 || n > 144115188075855863 then invalid_arg "Bytes.create" else Primitive.string_make n c

let init n f =
  let s = make n ' ' in
  for i = 0 to n - 1 do Primitive.string_set s i (f i) done;
  s

let outside s start count = start < 0 || count < 0 || start > length s - count
let copy s = Primitive.string_sub s 0 (length s)
let of_bytes (b : bytes) = copy (Primitive.cast b)
let to_bytes s : bytes = Primitive.cast (copy s)

let sub s start count =
  if outside s start count then invalid_arg "String.sub / Bytes.sub" else Primitive.string_sub s start count

let concat separator pieces =
  let gap = length separator in
  let rec total n = function [] -> n - gap | piece :: rest -> total (n + length piece + gap) rest in
  let rec place whole start = function
    | [] -> whole
    | piece :: rest ->
      let stop = start + length piece in
      Primitive.string_blit piece 0 whole start (length piece);
      if gap > 0 && stop < length whole then Primitive.string_blit separator 0 whole stop gap;
      place whole (stop + gap) rest
  in
  match pieces with [] -> "" | _ -> place (make (total 0 pieces) ' ') 0 pieces

(* Going through a string *)

let iter f s = for i = 0 to length s - 1 do f (get s i) done
let iteri f s = for i = 0 to length s - 1 do f i (get s i) done
let map f s = init (length s) (fun i -> f (get s i))
let mapi f s = init (length s) (fun i -> f i (get s i))
let rec fold_up f acc s i = if i = length s then acc else fold_up f (f acc (get s i)) s (i + 1)
let fold_left f acc s = fold_up f acc s 0
let rec fold_down f s acc i = if i < 0 then acc else fold_down f s (f (get s i) acc) (i - 1)
let fold_right f s acc = fold_down f s acc (length s - 1)
let rec exists_from p s i = i < length s && (p (get s i) || exists_from p s (i + 1))
let exists p s = exists_from p s 0
let for_all p s = not (exists (fun c -> not (p c)) s)

(* Searching *)

let rec forwards s i c = if i = length s then None else if get s i = c then Some i else forwards s (i + 1) c
let rec backwards s i c = if i < 0 then None else if get s i = c then Some i else backwards s (i - 1) c
let bad_index name = invalid_arg ("String." ^ name ^ " / Bytes." ^ name)
let search name s i c = if i < 0 || i > length s then bad_index name else forwards s i c
let search_back name s i c = if i < -1 || i >= length s then bad_index name else backwards s i c
let found = function Some i -> i | None -> raise Not_found
let index_opt s c = forwards s 0 c
let rindex_opt s c = backwards s (length s - 1) c
let index s c = found (index_opt s c)
let rindex s c = found (rindex_opt s c)
let index_from s i c = found (search "index_from" s i c)
let index_from_opt s i c = search "index_from_opt" s i c
let rindex_from s i c = found (search_back "rindex_from" s i c)
let rindex_from_opt s i c = search_back "rindex_from_opt" s i c
let contains_from s i c = match search "contains_from" s i c with Some _ -> true | None -> false
let contains s c = contains_from s 0 c

let rcontains_from s i c =
  if i < 0 then bad_index "rcontains_from"
  else match search_back "rcontains_from" s i c with Some _ -> true | None -> false

let starts_with ~prefix s = length prefix <= length s && sub s 0 (length prefix) = prefix
let ends_with ~suffix s = length suffix <= length s && sub s (length s - length suffix) (length suffix) = suffix

(* Changing *)

let split_on_char separator s =
  let rec split i stop pieces =
    if i < 0 then Primitive.string_sub s 0 stop :: pieces
    else if get s i = separator then split (i - 1) i (Primitive.string_sub s (i + 1) (stop - i - 1) :: pieces)
    else split (i - 1) stop pieces
  in
  split (length s - 1) (length s) []

let trim s =
  let blank i = match get s i with ' ' | '\t' | '\n' | '\r' | '\012' -> true | _ -> false in
  let rec first i = if i < length s && blank i then first (i + 1) else i in
  let start = first 0 in
  let rec last i = if i > start && blank (i - 1) then last (i - 1) else i in
  sub s start (last (length s) - start)

let escaped s =
  let escape = function '"' -> "\\\"" | '\'' -> "'" | c -> Char.escaped c in
  concat "" (fold_right (fun c pieces -> escape c :: pieces) s [])

let map_first f s = mapi (fun i c -> if i = 0 then f c else c) s
let uppercase_ascii s = map Char.uppercase_ascii s
let lowercase_ascii s = map Char.lowercase_ascii s
let capitalize_ascii s = map_first Char.uppercase_ascii s
let uncapitalize_ascii s = map_first Char.lowercase_ascii s
let uppercase s = map Char.uppercase s
let lowercase s = map Char.lowercase s
let capitalize s = map_first Char.uppercase s
let uncapitalize s = map_first Char.lowercase s

(* Names from the time when strings could be changed. They work on bytes. *)

let create n : bytes = Primitive.cast (make n '\000')
let set : bytes -> int -> char -> unit = Primitive.cast Primitive.string_set

let blit source from (target : bytes) start count =
  if outside source from count || outside (Primitive.cast target) start count then
    invalid_arg "String.blit / Bytes.blit_string"
  else Primitive.string_blit source from (Primitive.cast target) start count

let fill (b : bytes) start count c =
  if outside (Primitive.cast b) start count then invalid_arg "String.fill / Bytes.fill";
  for i = start to start + count - 1 do set b i c done

(* Sequences *)

let to_seq s = Seq.init (length s) (get s)
let to_seqi s = Seq.init (length s) (fun i -> (i, get s i))

let of_seq seq =
  let rec from i seq =
    match seq () with
    | Seq.Nil -> make i ' '
    | Seq.Cons (c, rest) -> let s = from (i + 1) rest in Primitive.string_set s i c; s
  in
  from 0 seq
