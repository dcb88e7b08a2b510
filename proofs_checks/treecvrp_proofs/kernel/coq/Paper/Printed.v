(** The two rules that errata 1 and 2 repair, as the paper prints them. A reader of those errata
    must read these definitions; nothing else depends on them. *)

From TreeCVRP Require Export Definitions.

(** ** Erratum 1 *)

(** The far case of Lemma 8, for w1 <= w2 <= w3: empty v1, and fill up at v3. *)
Definition printed_far_case Q a v1 v2 v3 :=
  let room := Q - leaf_demand v1 in
  TourSet [Tour 1 [(v1, leaf_demand v1); (v3, room)]] (2 * (a + leaf_length v1 + leaf_length v3))
          [v2; Leaf (leaf_name v3) (leaf_length v3) (leaf_demand v3 - room) (leaf_clients v3)].

(** ** Erratum 2 *)

(** Slide as printed: the host's edge has the traffic of the stem above it. *)
Definition printed_can_slide Q b host := traffic Q (demand_of b) = traffic Q (demand_of host).

(** No printed operation applies at the top of b, given that it has too few children for group. *)
Definition printed_simplified_top Q b :=
  ~ is_one_branch Q b /\ ~ can_unzip Q b /\
  (forall host, In host (children b) -> ~ printed_can_slide Q b host) /\
  (forall x, In (Tip x) (children b) -> is_light Q x) /\
  forall x y, In (Tip x) (children b) -> In (Tip y) (children b) -> x <> y -> ~ can_unite Q x y.

(** A long p-chain at distance a, with the children of each vertex listed by rank. Its leaves are
    then in the cascade's bottom-up order. *)
Inductive printed_long_chain Q : Z -> Z -> node -> Prop :=
| printed_two_chain a name length x y z (b := Branch name length [Tip x; Tip y; Tip z]) :
    printed_simplified_top Q b -> traffic Q (demand_of b) = 2 -> 3 * Q < 2 * demand_of b ->
    leaf_length z <= leaf_length y <= leaf_length x ->
    printed_long_chain Q 2 a b
| printed_higher_chain p a name length inner y z (b := Branch name length [inner; Tip y; Tip z]) :
    printed_simplified_top Q b -> traffic Q (demand_of b) = p ->
    2 * Q < 2 * (leaf_demand y + leaf_demand z) <= 3 * Q ->
    leaf_length z <= leaf_length y -> leaf_length z < a + length ->
    printed_long_chain Q (p - 1) (a + length) inner ->
    printed_long_chain Q p a b.

Definition unmet (done : list tour) x := leaf_demand x - delivered done (leaf_name x).

(** The cascade's second instruction, on the leaves v_1^1, v_1^2, v_2^1, ... It does not say what
    to do if the lowest level with unmet demand has none at v_i^2. The vehicle [goes_on] to the
    higher levels, or goes home. *)
Fixpoint printed_top_up (goes_on : bool) done room leaves : list (leaf * Z) :=
  match leaves with
  | first :: second :: higher =>
      let amount := Z.min room (unmet done second) in
      (if 0 <? amount then [(second, amount)] else []) ++
      if goes_on || (unmet done first =? 0) then printed_top_up goes_on done (room - amount) higher
      else []
  | _ => []
  end.

(** Each of p vehicles empties the first leaf with unmet demand, and then tops up. *)
Definition printed_cascade goes_on Q p b : list tour :=
  Z.iter p (fun done =>
    match find (fun x => 0 <? unmet done x) (leaves_of b) with
    | Some x =>
        let start := (x, unmet done x) in
        done ++ [Tour 1 (start :: printed_top_up goes_on (Tour 1 [start] :: done) (Q - snd start)
                                                 (tl (leaves_of b)))]
    | None => done
    end) [].
