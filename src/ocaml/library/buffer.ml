(* Strings that grow at their end. The first [used] bytes of [store] are the contents. *)

type t = { mutable store : string; mutable used : int }

let size = Primitive.string_length
let create n = { store = Primitive.string_make (max 16 (min n 65536)) ' '; used = 0 }
let length b = b.used
let contents b = Primitive.string_sub b.store 0 b.used
let to_bytes b : bytes = Primitive.cast (contents b)
let clear b = b.used <- 0
let reset b = b.used <- 0; b.store <- ""
let truncate b n = if n < 0 || n > b.used then invalid_arg "Buffer.truncate" else b.used <- n
let nth b i = if i < 0 || i >= b.used then invalid_arg "Buffer.nth" else Primitive.string_get b.store i
let outside total start count = start < 0 || count < 0 || start > total - count

let sub b start count =
  if outside b.used start count then invalid_arg "Buffer.sub" else Primitive.string_sub b.store start count

let blit b from (target : bytes) start count =
  if outside b.used from count || outside (size (Primitive.cast target)) start count then invalid_arg "Buffer.blit"
  else Primitive.string_blit b.store from (Primitive.cast target) start count

(* Doubling keeps the cost of all the copies linear. *)
let grow b more =
  let store = Primitive.string_make (2 * (b.used + more)) ' ' in
  Primitive.string_blit b.store 0 store 0 b.used;
  b.store <- store

let add_char b c =
  let used = b.used in
  if used = size b.store then grow b 1;
  Primitive.string_set b.store used c;
  b.used <- used + 1

let add_part b s start count =
  if b.used + count > size b.store then grow b count;
  Primitive.string_blit s start b.store b.used count;
  b.used <- b.used + count

let add_string b s = add_part b s 0 (size s)
let add_bytes b (more : bytes) = add_string b (Primitive.cast more)

let add_substring b s start count =
  if outside (size s) start count then invalid_arg "Buffer.add_substring/add_subbytes" else add_part b s start count

let add_subbytes b (more : bytes) start count = add_substring b (Primitive.cast more) start count
let add_buffer b other = add_part b other.store 0 other.used
let add_uint8 b n = add_char b (Primitive.char_of_code n)

let add_channel b channel count =
  if count < 0 then invalid_arg "Buffer.add_channel";
  for _ = 1 to count do add_char b (input_char channel) done

let output_buffer channel b = output_string channel (contents b)
let to_seqi b = Seq.unfold (fun i -> if i < b.used then Some ((i, nth b i), i + 1) else None) 0
let to_seq b = Seq.map snd (to_seqi b)
let add_seq b seq = Seq.iter (add_char b) seq
let of_seq seq = let b = create 16 in add_seq b seq; b
