(** Why the visits of [provenance.py] deliver to the right clients. *)

From TreeCVRP Require Export Sweep.Stocks.

Section Soundness.
  Variable vertex_count : nat.

  Definition real_client x v := In v (clients_of x) /\ (v < vertex_count)%nat.

  (** Each visit delivers its amount, and only to its leaf's clients. *)
  Fixpoint sound opened vs : Prop :=
    match vs with
    | [] => True
    | v :: later =>
        has_keys (Leaf 0 0 0 (origin v)) = true /\ sum snd (deliveries opened v) = amount v /\
        from_among (real_client (Leaf 0 0 0 (origin v))) (deliveries opened v) /\
        sound (after_visit opened v) later
    end.

  Fixpoint given weight opened vs : Z :=
    match vs with
    | [] => 0
    | v :: later =>
        repeats v * weighed weight (deliveries opened v) + given weight (after_visit opened v) later
    end.

  Lemma sound_app vs vs' : forall opened,
    sound opened (vs ++ vs') <-> sound opened vs /\ sound (after_visits opened vs) vs'.
  Proof. induction vs as [|v vs IH]; intros; cbn; rewrite ?IH; tauto. Qed.

  Lemma given_app weight vs vs' : forall opened,
    given weight opened (vs ++ vs') =
    given weight opened vs + given weight (after_visits opened vs) vs'.
  Proof. unfold after_visits. induction vs as [|v vs IH]; intros; cbn; rewrite ?IH; lia. Qed.

  Record stocked (opened : shelf) n x : Prop := {
    keys_used : Forall (fun key => key < n) (keys_of x);
    name_unfiled : opened (leaf_name x) = None;
    keyed : has_keys x = true;
    holds_demand : sum snd (contents opened x) = leaf_demand x;
    holds_clients : from_among (real_client x) (contents opened x) }.

  (** The shelf agrees with these live leaves, no two of which share a key. *)
  Record consistent (opened : shelf) n live : Prop := {
    keys_distinct : NoDup (flat_map keys_of live);
    unused_unfiled : forall key, n <= key -> opened key = None;
    all_stocked : Forall (stocked opened n) live }.

  Definition held weight opened live := sum (fun x => weighed weight (contents opened x)) live.

  Definition entries opened live := sum (fun x => how_many (contents opened x)) live.

  (** Each delivery but the last of a visit uses up an entry. *)
  Definition keeps_track n before vs n' after := forall opened,
    consistent opened n before ->
    sound opened vs /\ consistent (after_visits opened vs) n' after /\
    how_many (all_deliveries opened vs) + entries (after_visits opened vs) after <=
      entries opened before + how_many vs /\
    forall weight, given weight opened vs + held weight (after_visits opened vs) after =
                   held weight opened before.

  Lemma consistent_permutation opened n live live' :
    Permutation live live' -> consistent opened n live -> consistent opened n live'.
  Proof. intros order [? ? ?]. split; auto; now rewrite <- order. Qed.

  Lemma consistent_later opened n n' live :
    n <= n' -> consistent opened n live -> consistent opened n' live.
  Proof.
    intros later [? unfiled all]. split; auto.
    - intros. apply unfiled. lia.
    - eapply Forall_impl, all. intros x [used]. split; auto.
      eapply Forall_impl, used. cbn. lia.
  Qed.

  Lemma NoDup_tail {A} (l m : list A) : NoDup (l ++ m) -> NoDup m.
  Proof. induction l; cbn; [auto | inversion 1; auto]. Qed.

  Lemma NoDup_apart {A} (l m : list A) x : NoDup (l ++ m) -> In x l -> ~ In x m.
  Proof.
    intros distinct (earlier & later & ->)%in_split. rewrite <- app_assoc in distinct.
    apply NoDup_remove_2 in distinct. rewrite !in_app_iff in distinct. tauto.
  Qed.

  Lemma prune_keeps_track n x others :
    leaf_demand x = 0 -> keeps_track n (x :: others) [] n others.
  Proof.
    intros empty opened [distinct ? ([_ _ _ total clients] & ?)%Forall_cons_iff].
    splits; [exact I|..].
    - split; auto. exact (NoDup_tail (keys_of x) _ distinct).
    - pose proof (sum_nonneg (fun _ => 1) (contents opened x) ltac:(easy)).
      unfold entries. cbn. lia.
    - intros weight. unfold held. cbn.
      enough (weighed weight (contents opened x) = 0) by lia.
      unfold from_among in clients. rewrite Forall_forall in clients.
      apply sum_zero. intros [v d] member.
      assert (snd (v, d) <= sum snd (contents opened x)).
      { apply term_le_sum; auto. intros [] ?%clients. tauto. }
      apply clients in member. cbn in *. replace d with 0; lia.
  Qed.

  Lemma hang_keeps_track n name client d others :
    keeps_track n (hang name client d :: others) [] (n + 1) (hang n client d :: others).
  Proof.
    intros opened now.
    destruct (consistent_later _ n (n + 1) _ ltac:(lia) now)
      as [(_ & ?)%NoDup_cons_iff ? ([] & ?)%Forall_cons_iff].
    destruct now as [_ unfiled (_ & earlier)%Forall_cons_iff].
    splits; [exact I| |unfold entries; cbn; lia | reflexivity]. split; auto.
    - constructor; auto. intros (x & member & key)%in_flat_map.
      rewrite Forall_forall in earlier. destruct (earlier x member) as [used].
      rewrite Forall_forall in used. apply used in key. cbn in key. lia.
    - constructor; auto. split; auto; [repeat constructor; cbn | apply unfiled; cbn]; lia.
  Qed.

  Lemma unite_keeps_track n x y others :
    keeps_track n (x :: y :: others) [] n (unite x y :: others).
  Proof.
    intros opened [distinct ? ([] & ([? unfiled] & ?)%Forall_cons_iff)%Forall_cons_iff].
    assert (both : contents opened (unite x y) = contents opened x ++ contents opened y).
    { cbn. now rewrite unfiled, app_nil_r. }
    assert (keys : Permutation (keys_of (unite x y)) (keys_of x ++ keys_of y)).
    { unfold keys_of. cbn. rewrite app_nil_r. apply perm_skip, Permutation_middle. }
    splits; [exact I|..]; cbn [after_visits fold_left].
    - split; auto.
      + cbn [flat_map] in *. now rewrite keys, <- app_assoc.
      + constructor; auto. split; auto.
        * rewrite keys. now apply Forall_app.
        * cbn. auto with bool.
        * rewrite both, sum_app. cbn. lia.
        * rewrite both. unfold real_client in *. cbn [clients_of unite leaf_clients flat_map].
          apply Forall_app. split; (eapply Forall_impl; [|eassumption]); intros [];
            rewrite !in_app_iff; tauto.
    - unfold entries. cbn [sum all_deliveries]. rewrite both, sum_app. lia.
    - intros weight. unfold held. cbn [sum given]. rewrite both. unfold weighed.
      rewrite sum_app. lia.
  Qed.

  Lemma serve_client_keeps_track n name l d v count amount others :
    0 < amount -> count * amount <= d ->
    keeps_track n (Leaf name l d (inl v) :: others) [Visit count (inl v) amount]
                n (Leaf name l (d - count * amount) (inl v) :: others).
  Proof.
    intros ? ? opened [? ? ([? ? _ _ (real & _)%Forall_inv] & ?)%Forall_cons_iff].
    splits; [| |unfold entries; cbn; lia | unfold held; cbn; lia].
    - cbn. splits; auto; [lia|]. constructor; auto. split; [exact real | lia].
    - split; auto. constructor; auto. split; auto; cbn; [lia|].
      constructor; auto. split; [exact real | lia].
  Qed.

  Lemma serve_merged_keeps_track n name l d parts amount others :
    0 < amount <= d ->
    keeps_track n (Leaf name l d (inr parts) :: others) [Visit 1 (inr parts) amount]
                n (Leaf name l (d - amount) (inr parts) :: others).
  Proof.
    set (x := Leaf name l d (inr parts)).
    intros ? opened [distinct unfiled ([used ? ? total clients] & rest)%Forall_cons_iff].
    assert (opens : Permutation (open opened parts) (contents opened x)).
    { unfold open. now rewrite gather_contents, app_nil_r. }
    unfold from_among in clients. rewrite <- opens in clients.
    rewrite <- (sum_permutation _ _ _ opens) in total. cbn [leaf_demand x] in total.
    destruct (take_splits _ _ clients amount) as (? & ? & ? & ?); [lia|].
    cbn [sound given all_deliveries after_visits fold_left]. unfold deliveries, after_visit.
    cbn [origin Moves.amount repeats].
    set (kept := snd (take amount (open opened parts))) in *.
    assert (filed :
            forall d', contents (put opened (key_of parts) kept) (Leaf name l d' (inr parts))
                               = kept).
    { intros. cbn. unfold put. now rewrite Z.eqb_refl. }
    assert (apart : forall y, In y others -> ~ In (key_of parts) (keys_of y)).
    { intros y ? ?. apply (NoDup_apart (keys_of x) _ (key_of parts) distinct); [cbn; auto|].
      apply in_flat_map. eauto. }
    assert (untouched : forall y, In y others ->
              contents (put opened (key_of parts) kept) y = contents opened y).
    { intros y ?%apart. apply contents_elsewhere. cbn in *. tauto. }
    splits; auto.
    - split; [exact distinct| |constructor].
      + apply Forall_inv_tail, Forall_inv in used. intros. unfold put. compare_cases; auto. lia.
      + split; rewrite ?filed; auto; [|cbn; lia].
        apply NoDup_cons_iff in distinct. unfold put. cbn in *. compare_cases; intuition congruence.
      + rewrite Forall_forall in *. intros y member. destruct (rest y member).
        split; rewrite ?untouched; auto.
        apply apart in member. unfold put. cbn in member. compare_cases; tauto.
    - unfold entries. cbn [sum]. rewrite filed, app_nil_r, <- (sum_permutation _ _ _ opens).
      rewrite (sum_ext _ (fun y => how_many (contents opened y)) others)
        by (intros; now rewrite untouched).
      pose proof (take_splits_one (open opened parts) amount). unfold kept. lia.
    - intros weight. unfold held. cbn [sum]. rewrite filed.
      rewrite (sum_ext _ (fun y => weighed weight (contents opened y)))
        by (intros; now rewrite untouched).
      pose proof (take_conserves weight (open opened parts) amount) as conserved.
      unfold weighed at 3 in conserved. rewrite (sum_permutation _ _ _ opens) in conserved.
      unfold weighed, kept in *. lia.
  Qed.

  Theorem moves_keep_track n before vs n' after :
    moves n before vs n' after ->
    forall others, keeps_track n (before ++ others) vs n' (after ++ others).
  Proof.
    induction 1 as [| |? ? x| | |? [? ? ? [v|parts]] ? ? single
                   |? ? ? ? ? ? ? ? _ first _ second|idle ? ? ? ? ? ? ? _ IH order order'];
      intros others.
    - intros opened ?. cbn. splits; eauto using consistent_later. lia.
    - now apply prune_keeps_track.
    - destruct x. intros opened [? ? ([] & ?)%Forall_cons_iff].
      splits; [exact I| |unfold entries; cbn; lia | reflexivity].
      split; auto. constructor; auto. now split.
    - apply hang_keeps_track.
    - apply unite_keeps_track.
    - now apply serve_client_keeps_track.
    - destruct single as [->|[]]. cbn in *. rewrite Z.mul_1_l in *.
      apply serve_merged_keeps_track. lia.
    - intros opened (? & (? & ? & few' & conserved')%second & few & conserved)%first.
      unfold after_visits at 1 2 3. rewrite sound_app, fold_left_app. splits; auto.
      { rewrite all_deliveries_app, !sum_app. unfold after_visits in *. lia. }
      intros weight. rewrite given_app, <- conserved, <- conserved'. unfold after_visits. lia.
    - apply (Permutation_app_tail others) in order, order'. rewrite <- app_assoc in order, order'.
      intros opened (? & ? & few & conserved)%(consistent_permutation _ _ _ _ order)%IH.
      splits; eauto using consistent_permutation, Permutation_sym; intros; unfold entries, held;
        rewrite (sum_permutation _ _ _ order), (sum_permutation _ _ _ order');
        [exact few | apply conserved].
  Qed.
End Soundness.
