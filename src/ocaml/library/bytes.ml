(* Strings that can be changed. When a program runs they are the same thing as strings, so [String] does the work. *)

type t = bytes

let unsafe_to_string (b : bytes) : string = Primitive.cast b
let unsafe_of_string (s : string) : bytes = Primitive.cast s
let text = unsafe_to_string
let bytes = unsafe_of_string
let length : bytes -> int = Primitive.cast Primitive.string_length
let get : bytes -> int -> char = Primitive.cast Primitive.string_get
let set : bytes -> int -> char -> unit = Primitive.cast Primitive.string_set
let unsafe_get = get
let unsafe_set = set
let equal (a : t) (b : t) = a = b
let compare (a : t) (b : t) = compare a b

(* Making and copying *)

let empty = bytes ""
let create = String.create
let make n c = bytes (String.make n c)
let init n f = bytes (String.init n f)
let of_string = String.to_bytes
let to_string = String.of_bytes
let copy b = of_string (text b)
let sub_string b start count = String.sub (text b) start count
let sub b start count = bytes (sub_string b start count)
let cat a b = bytes (text a ^ text b)
let concat separator (pieces : bytes list) = bytes (String.concat (text separator) (Primitive.cast pieces))
let fill = String.fill
let blit_string = String.blit

let blit source from target start count =
  try blit_string (text source) from target start count with Invalid_argument _ -> invalid_arg "Bytes.blit"

(* A negative [left] or [right] cuts that end off. *)
let extend b left right =
  let longer = create (length b + left + right) in
  let from = max 0 (0 - left) and start = max 0 left in
  let count = min (length b - from) (length longer - start) in
  if count > 0 then blit b from longer start count;
  longer

(* Going through and searching *)

let iter f b = String.iter f (text b)
let iteri f b = String.iteri f (text b)
let map f b = bytes (String.map f (text b))
let mapi f b = bytes (String.mapi f (text b))
let fold_left f acc b = String.fold_left f acc (text b)
let fold_right f b acc = String.fold_right f (text b) acc
let for_all p b = String.for_all p (text b)
let exists p b = String.exists p (text b)
let index b c = String.index (text b) c
let index_opt b c = String.index_opt (text b) c
let rindex b c = String.rindex (text b) c
let rindex_opt b c = String.rindex_opt (text b) c
let index_from b i c = String.index_from (text b) i c
let index_from_opt b i c = String.index_from_opt (text b) i c
let rindex_from b i c = String.rindex_from (text b) i c
let rindex_from_opt b i c = String.rindex_from_opt (text b) i c
let contains b c = String.contains (text b) c
let contains_from b i c = String.contains_from (text b) i c
let rcontains_from b i c = String.rcontains_from (text b) i c
let starts_with ~prefix b = String.starts_with ~prefix:(text prefix) (text b)
let ends_with ~suffix b = String.ends_with ~suffix:(text suffix) (text b)

(* Changed copies *)

let trim b = bytes (String.trim (text b))
let escaped b = bytes (String.escaped (text b))
let split_on_char separator b : bytes list = Primitive.cast (String.split_on_char separator (text b))
let uppercase_ascii b = bytes (String.uppercase_ascii (text b))
let lowercase_ascii b = bytes (String.lowercase_ascii (text b))
let capitalize_ascii b = bytes (String.capitalize_ascii (text b))
let uncapitalize_ascii b = bytes (String.uncapitalize_ascii (text b))
let uppercase b = bytes (String.uppercase (text b))
let lowercase b = bytes (String.lowercase (text b))
let capitalize b = bytes (String.capitalize (text b))
let uncapitalize b = bytes (String.uncapitalize (text b))

(* Bytes as numbers, and sequences *)

let get_uint8 b i = Primitive.char_code (get b i)
let set_uint8 b i n = set b i (Primitive.char_of_code n)
let to_seq b = String.to_seq (text b)
let to_seqi b = String.to_seqi (text b)
let of_seq seq = bytes (String.of_seq seq)
