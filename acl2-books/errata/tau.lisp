; Errata of the tau system, which decides goals by the monadic predicates that hold of a term. ACL2
; makes tau rules of ordinary definitions and theorems, and most of these bugs store a rule, or fire
; one, with fewer hypotheses than its theorem has.

(in-package "ACL2")

;;; Splitting hypotheses into cases

(defun tau-cases-of-term (sign term)
  "The lists of literals of which one holds just when TERM is true (if SIGN) or false (if not)."
  (flet ((join (conjunctionp test-sign branch)
           (funcall (if (eq conjunctionp sign) #'cross-prod #'append)
                    (tau-cases-of-term (eq test-sign sign) (fargn term 1))
                    (tau-cases-of-term sign branch)))
         (literal () (list (list (if sign term (list 'not term))))))
    (cond ((quotep term) (if (eq sign (equal term *nil*)) nil (list nil)))
          ((ffn-symb-p term 'not) (tau-cases-of-term (not sign) (fargn term 1)))
          ((ffn-symb-p term 'if)
           (destructuring-bind (test then else) (fargs term)
             (cond ((equal else *nil*) (join t t then))
                   ((equal then *nil*) (join t nil else))
                   ((equal else *t*) (join nil nil then))
                   ((or (equal then test) (equal then *t*)) (join nil t else))
                   (t (literal)))))
          (t (literal)))))

(defun tau-cases-of-hypotheses (hypotheses)
  (reduce #'cross-prod hypotheses
          :key (lambda (hypothesis) (tau-cases-of-term t hypothesis))
          :from-end t :initial-value (list nil)))

; A negated or nested IF among a rule's hypotheses is split into cases that do not imply it.
(define-erratum tau-case-split
  (around split-on-conjoined-disjunctions (lst)
    (let ((cases (proceed))
          (right-cases (tau-cases-of-hypotheses lst)))
      (if (equal cases right-cases)
          cases
        (loop for case in cases
              if (some (lambda (right) (subsetp-equal right case)) right-cases)
              collect case
              else append (progn (took-effect)
                                 (mapcar (lambda (right) (union-equal case right)) right-cases)))))))

;;; Rules made of a definition

(defun tau-hypothesis-needless-p (literal hypotheses conclusion rules)
  "True if one of RULES gives CONCLUSION where LITERAL fails and the other HYPOTHESES hold."
  (flet ((available-p (other)
           (or (complementaryp other literal)
               (and (not (equal other literal)) (member-equal other hypotheses)))))
    (some (lambda (rule) (and (equal (cdr rule) conclusion) (every #'available-p (car rule))))
          rules)))

(defun tau-rule-shortened-safely (rule shortened earlier-rules)
  "RULE, less the hypotheses that SHORTENED lacks and that EARLIER-RULES make needless. Each is
(hypotheses . conclusion)."
  (destructuring-bind (hypotheses . conclusion) rule
    (dolist (literal (reverse (set-difference-equal hypotheses (car shortened))))
      (when (tau-hypothesis-needless-p literal hypotheses conclusion earlier-rules)
        (setq hypotheses (remove literal hypotheses :test #'equal))))
    (cons hypotheses conclusion)))

; A rule made of one branch of a Boolean definition loses a test that the branch depends on.
(define-erratum tau-branch-tests
  (around remove-ancestor-literals-from-pairs (pairs)
    (let ((rules nil))
      (loop for rule in pairs
            for shortened in (proceed)
            do (push (tau-rule-shortened-safely rule shortened rules) rules)
            unless (equal (car rules) shortened) do (took-effect))
      (nreverse rules))))

;;; Hypotheses held as a tau

; A tau may say less than the literals that it was built from. That is harmless in a fact, and unsound
; in a hypothesis. So only the taus of rules are checked, and proofs pay nothing for it.

(defun tau-entails-literal-p (tau sign recognizer ens wrld)
  (let ((constant (and (consp tau) (access tau tau :pos-evg))))
    ; The interval beside a constant that is not rational need not contain it.
    (case (and constant (cdr recognizer))
      (:lessp-x-k (iff sign (<?-number-v-rational t (fix (car constant)) (car recognizer))))
      (:lessp-k-x (iff sign (<?-rational-v-number t (car recognizer) (fix (car constant)))))
      (t (eq t (reduce-sign/recog tau sign recognizer ens wrld))))))

(defun tau-literals-of (terms wrld &optional variable)
  "The (sign . recognizer) of each of TERMS that has one, or of those about VARIABLE."
  (loop for term in terms
        for (sign recognizer subject) = (multiple-value-list (tau-like-term term :various-any wrld))
        when (and recognizer (or (null variable) (eq subject variable)))
        collect (cons sign recognizer)))

(defun tau-with-every-literal (tau literals ens wrld)
  "TAU itself if it entails LITERALS. Else a stronger tau that does, which may be the contradiction."
  (flet ((entailed-p (literal) (tau-entails-literal-p tau (car literal) (cdr literal) ens wrld)))
    (loop for (sign . recognizer) in (remove-if #'entailed-p literals)
          do (setq tau (add-to-tau1 sign recognizer tau ens wrld)))
    (if (every #'entailed-p literals) tau *tau-contradiction*)))

(defun tau-entails-predicates-p (known wanted ens wrld)
  (flet ((all-entailed-p (sign predicates)
           (every (lambda (predicate) (tau-entails-literal-p known sign predicate ens wrld)) predicates)))
    (and (all-entailed-p t (access tau wanted :pos-pairs))
         (all-entailed-p nil (access tau wanted :neg-pairs)))))

; A rule loses an excluded constant or an equation when a bound is added, or all but an equation.
(define-erratum tau-lost-hypothesis
  (flet ((checked (tau literals ens wrld)
           (let ((complete (tau-with-every-literal tau literals ens wrld)))
             (unless (eq complete tau) (took-effect))
             complete)))
    (around convert-tau-like-terms-to-tau (terms ens wrld)
      (checked (proceed) (tau-literals-of terms wrld) ens wrld))
    (around partition-signature-hyps-into-tau-alist-and-others (hyps ens wrld)
      (multiple-value-bind (contradictionp taus others) (proceed)
        (let ((taus (loop for (variable . tau) in taus
                          collect (cons variable
                                        (checked tau (tau-literals-of hyps wrld variable) ens wrld)))))
          (if (or contradictionp (rassoc *tau-contradiction* taus))
              (values t nil nil)
            (values nil taus others))))))
  (around tau-implies (tau1 tau2 ens wrld)
    (and (proceed)
         (or (atom tau2)
             (null (access tau tau2 :pos-evg))
             (tau-entails-predicates-p tau1 tau2 ens wrld)
             (took-effect)))))

;;; Other rules

; (booleanp (not x)) or (booleanp t) makes NOT or QUOTE a predicate, and later rules are misread.
(define-erratum tau-false-predicate
  (around add-tau-boolean-rule (concl wrld)
    (if (member (ffn-symb (fargn concl 1)) '(not quote))
        (progn (took-effect) wrld)
      (proceed))))

(defun tau-mv-nth-call (rule actuals wrld)
  "The call (f ...), if ACTUALS are those of (mv-nth 'i (f ...)) and RULE is about that value."
  (let ((index (first actuals))
        (call (second actuals)))
    (and (quotep index) (natp (unquote index))
         (consp call) (symbolp (ffn-symb call))
         (member rule (nth (unquote index) (getpropc (ffn-symb call) 'signature-rules-form-2 nil wrld)))
         call)))

; The hypotheses of a rule about (mv-nth i (f x)) are tested on the arguments of MV-NTH, not of F.
(define-erratum tau-mv-nth-arguments
  (around ok-to-fire-signature-rulep (sigrule actuals wrld)
    (multiple-value-bind (firesp calist) (proceed)
      (let ((call (and firesp
                       (access signature-rule sigrule :dependent-hyps)
                       (tau-mv-nth-call sigrule actuals wrld))))
        (values (if call (or (proceed :actuals (fargs call)) (took-effect)) firesp)
                calist)))))

(defun tau-with-interval (tau)
  (if (access tau tau :interval)
      tau
    (change tau tau :interval (make-tau-interval nil nil nil nil nil))))

; A bounder is given something that is no interval, of which its theorem says nothing.
(define-erratum tau-bounder-argument
  (around bounding-interval (actual-tau-lst)
    (let ((interval (proceed)))
      (if (and interval
               (listp actual-tau-lst)
               (notevery (lambda (tau) (access tau tau :interval)) actual-tau-lst))
          (let ((right (proceed :actual-tau-lst (mapcar #'tau-with-interval actual-tau-lst))))
            (unless (equal right interval) (took-effect))
            right)
        interval))))
