(* title: Inferring a type
   section: ML
   notice: No parameter says its type. The rules find that `p` takes an integer and gives a Boolean.
   link: lang=ml&runs=typing
*)

fun p -> if p 0 then 1 :: [] else []
