; Errata of non-linear arithmetic, where the bounds of a term are turned into bounds of its reciprocal.
; A poly is ACL2's form of a linear inequality.

(in-package "ACL2")

(defun reciprocal-terms-p (term inverse)
  "False if ACL2, in making INVERSE of TERM, dropped a factor or an addend."
  (if (ffn-symb-p term 'unary-/)
      (equal inverse (fargn term 1))
    (or (not (equal (fargn term 2) ''-1))
        (equal inverse (fargn term 1))
        (and (ffn-symb-p inverse 'expt)
             (member-equal (fargn term 1) (list (fargn inverse 1) (list 'unary-/ (fargn inverse 1))))))))

; (/ (* c x)) is taken for the reciprocal of x.
(define-erratum reciprocal-of-multiple
  (around inverse-polys (var inv-var)
    (let ((polys (proceed)))
      (if (or (null polys) (reciprocal-terms-p var inv-var))
          polys
        (took-effect)))))

(defun known-bounds-of-term (term pot-lst pt)
  "The lower bound, its relation and the upper bound. Each may be nil."
  (multiple-value-bind (lower relation ttree upper)
      (extract-bounds (bounds-polys-with-var term pot-lst pt))
    (declare (ignore ttree))
    (values lower relation upper)))

(defun poly-compares-p (poly smaller larger)
  "True if POLY says that the term SMALLER is below LARGER, strictly or not."
  (let ((model (add-linear-terms :lhs smaller :rhs larger (base-poly nil '<= t nil))))
    (and (equal (access poly poly :alist) (access poly model :alist))
         (eql (access poly poly :constant) (access poly model :constant)))))

(defun justified-reciprocal-poly (poly term inverse positivep pot-lst pt)
  "POLY, unless it bounds TERM by more than the bounds of INVERSE give. Then a weaker poly, or nil.
Both terms are positive if POSITIVEP, and else negative."
  (multiple-value-bind (lower relation upper) (known-bounds-of-term inverse pot-lst pt)
    (cond ((and lower (< lower 0) (poly-compares-p poly term (kwote (/ lower))))
           (cond (positivep nil)
                 ((or (eq relation '<) (eq (access poly poly :relation) '<=)) poly)
                 (t (change poly poly :relation '<=))))
          ((and upper (> upper 0) (not positivep) (poly-compares-p poly (kwote (/ upper)) term))
           nil)
          (t poly))))

; A bound on the far side of zero is inverted, or a bound's reciprocal is strict although it is not.
(define-erratum reciprocal-bounds
  (around inverse-polys (var inv-var pot-lst pt)
    (flet ((above-zero-p (term) (plusp (or (known-bounds-of-term term pot-lst pt) 0))))
      (loop for poly in (proceed)
            for positivep = (or (above-zero-p var) (above-zero-p inv-var))
            for half-checked = (justified-reciprocal-poly poly var inv-var positivep pot-lst pt)
            for checked = (and half-checked
                               (justified-reciprocal-poly half-checked inv-var var positivep pot-lst pt))
            unless (eq checked poly) do (took-effect)
            when checked collect checked))))
