(** The sweep's shortcut: what a pile hands up, admitted to an empty pile, just becomes that pile. *)

From TreeCVRP Require Export Sweep.Model.

Section FirstChild.
  Context {Q : Z} (Q_positive : 0 < Q).

  (** The part of the invariant that decides what [receive] does. It says nothing of lengths. *)
  Definition is_at_rest p :=
    Forall (fun x => is_light Q x /\ no_room Q (pile_chain p) x) (pile_leaves p) /\
    match pile_leaves p with
    | [] | [_] => True
    | [x; y] => Q < leaf_demand x + leaf_demand y
    | _ => False
    end /\
    match pile_chain p with Some chain => is_branch chain = true | None => True end.

  Lemma holds_at_rest a p : pile_holds Q a p -> is_at_rest p.
  Proof.
    intros (light & few & held). split; [|split; [exact few|]].
    - eapply Forall_impl, light. cbn. tauto.
    - destruct (pile_chain p); [apply held | trivial].
  Qed.

  Lemma lengthened_at_rest extra p :
    is_at_rest p -> exists p', map (lengthen extra) (branches p) = branches p' /\ is_at_rest p'.
  Proof.
    intros rests.
    exists (Pile (map (fun x => Leaf (leaf_name x) (leaf_length x + extra) (leaf_demand x)
                                     (leaf_clients x)) (pile_leaves p))
                 (option_map (lengthen extra) (pile_chain p))).
    destruct p as [[|y [|z [|]]] [[]|]]; unfold is_at_rest, is_light in *; cbn in *;
      rewrite ?Forall_cons_iff, ?Forall_nil_iff in *; easy.
  Qed.

  Lemma hands_up_a_pile a s p vertex length demand :
    pile_holds Q a p -> demand <= 0 ->
    exists p', snd (hand_up Q a s p vertex length demand) = branches p' /\ is_at_rest p'.
  Proof.
    intros rests%holds_at_rest ?. unfold hand_up.
    assert (alone : forall b, is_branch b = true -> exists p', [b] = branches p' /\ is_at_rest p')
      by (intros b ?; exists (Pile [] (Some b)); now repeat split; cbn).
    destruct (is_empty p).
    { compare_cases; [lia|]. exists empty_pile. now repeat split; cbn. }
    destruct (label _) as [[inner first second]|]; [destruct (_ =? _)|];
      try now apply lengthened_at_rest.
    destruct inner; cbn [is_branch andb]; [|compare_cases]; now apply alone.
  Qed.

  Lemma has_no_room chain x :
    no_room Q (Some chain) x ->
    (traffic Q (demand_of chain + leaf_demand x) =? traffic Q (demand_of chain)) = false.
  Proof.
    pose proof (traffic_bounds Q_positive (demand_of chain + leaf_demand x)) as room.
    cbn. intros. apply Z.eqb_neq. intros same. rewrite same in room. lia.
  Qed.

  Lemma absorbs_next a s p b waiting s' p' next :
    absorbs Q a s p (b :: waiting) s' p' -> receive Q a s p b = (s, next, []) ->
    absorbs Q a s next waiting s' p'.
  Proof.
    inversion_clear 1 as [|? ? ? ? ? ? ? ? ? _ _ received]. rewrite received.
    now intros [= -> -> ->].
  Qed.

  Lemma absorbs_a_pile a s p s' p' :
    is_at_rest p -> absorbs Q a s empty_pile (branches p) s' p' -> s' = s /\ p' = p.
  Proof.
    destruct p as [leaves chain]. intros (light & few & held) absorbed. cbn in light, few, held.
    assert (rest : absorbs Q a s (Pile [] chain) (map Tip leaves) s' p').
    { destruct chain as [[]|]; [discriminate | | exact absorbed].
      exact (absorbs_next _ _ _ _ _ _ _ _ absorbed eq_refl). }
    assert (meets : forall x earlier, In x leaves ->
              receive Q a s (Pile earlier chain) (Tip x) = meet Q a s earlier chain x).
    { intros x earlier ((_ & ?) & ?)%(proj1 (Forall_forall _ _) light). cbn [receive pile_chain].
      compare_cases; [lia|]. destruct chain; now rewrite ?has_no_room. }
    destruct leaves as [|y [|z [|]]]; try contradiction few; cbn [map] in rest.
    2, 3: apply absorbs_next with (next := Pile [y] chain) in rest; [|rewrite meets; cbn; auto].
    3: apply absorbs_next with (next := Pile [y; z] chain) in rest;
         [|rewrite meets; cbn; auto; now compare_cases; [lia|]].
    all: now inversion rest.
  Qed.
End FirstChild.
