# SPDX-License-Identifier: GPL-2.0
# Converts a number with a unit, such as 1.5A, to a whole number. The rules are those of a
# file of saved settings, and tests/tool/test_units.py checks that the two agree.

# find_unit_zeros BASE-UNIT UNIT
# Sets $unit_zeros to the zeros that convert UNIT to BASE-UNIT, or fails if UNIT is unknown.
find_unit_zeros() {
	case $1:$2 in
	*: | mA:ma | mA:milliamp | mA:milliamps | mA:milliampere | mA:milliamperes | Hz:hz) unit_zeros='' ;;
	mA:a | mA:amp | mA:amps | mA:ampere | mA:amperes | Hz:khz) unit_zeros=000 ;;
	Hz:mhz) unit_zeros=000000 ;;
	*) return 1 ;;
	esac
}

# convert_quantity BASE-UNIT TEXT
# Sets $quantity to the digits of the value in BASE-UNIT, which is mA or Hz. It fails if the
# text is invalid or ambiguous, or if the result is not a whole number.
convert_quantity() {
	quantity=${2#+}
	unit=${quantity#"${quantity%%[!0-9.,]*}"}
	quantity=${quantity%"$unit"}
	unit=${unit#"${unit%%[! ]*}"}
	[ -z "$unit" ] || unit=$(printf '%s\n' "$unit" | tr '[:upper:]' '[:lower:]')
	find_unit_zeros "$1" "$unit" || return 1

	case $quantity in
	'' | *[.,] | *[.,]*[.,]*) return 1 ;;
	*[.,]*) fraction=${quantity#*[.,]} quantity=${quantity%[.,]*} ;;
	*) fraction='' ;;
	esac

	# In 1.000 or 2,000 without a larger unit, the mark may be meant as a thousands separator.
	case $unit_zeros:$fraction in :???*) return 1 ;; esac

	# The decimal mark moves one place to the right for each factor of ten, so 1.5 A is 1500 mA.
	fraction=$fraction$unit_zeros
	while [ -n "$unit_zeros" ]; do
		quantity=$quantity${fraction%"${fraction#?}"}
		fraction=${fraction#?} unit_zeros=${unit_zeros#?}
	done
	quantity=0$quantity
	case $fraction in *[!0]*) return 1 ;; esac
}
