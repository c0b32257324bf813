"""Converting between a calendar date and its Julian day number. Workbook chapter 14.

The day number is the Julian date at noon. Here each year starts in March, so that the leap day
comes last. Years are counted from −4800, which is the start of a 400-year Gregorian cycle.
"""

CALENDARS = ("gregorian", "julian")
REFORM = 2299160.5  # the Julian date at which the Gregorian calendar began: 1582 October 15
FIRST_YEAR = -4800
FIRST_DAY = {"julian": -32082, "gregorian": -32044}  # the day number of March 1 in that year

SECONDS_IN_DAY = 86400
DAYS_IN_4_YEARS = 1461
DAYS_IN_400_YEARS = 146097
DAYS_IN_5_MONTHS = 153  # from March, the lengths of the months repeat 31, 30, 31, 30, 31


def day_number(year: int, month: int, day: int, calendar: str) -> int:
    """The Julian day number of a date in the "gregorian" or the "julian" calendar."""
    years = year - FIRST_YEAR
    if month < 3:
        years -= 1
    months = (month - 3) % 12
    leap_days = years // 4
    if calendar == "gregorian":
        leap_days += years // 400 - years // 100
    return FIRST_DAY[calendar] + 365 * years + leap_days + _days_before(months) + day - 1


def year_month_day(number: int, calendar: str) -> tuple[int, int, int]:
    """The inverse of ``day_number``."""
    days = number - FIRST_DAY[calendar]
    if calendar == "gregorian":  # Add the three leap days that it omits in every 400 years.
        centuries = (4 * days + 3) // DAYS_IN_400_YEARS
        days += centuries - centuries // 4
    years = (4 * days + 3) // DAYS_IN_4_YEARS
    days -= DAYS_IN_4_YEARS * years // 4
    months = (5 * days + 2) // DAYS_IN_5_MONTHS
    day = days - _days_before(months) + 1
    into_next_year, from_january = divmod(months + 2, 12)
    return FIRST_YEAR + years + into_next_year, from_january + 1, day


def iso_text(jd: float, calendar: str, decimals: int) -> str:
    """ISO 8601 text. The time is rounded before it is split, so the seconds never show 60."""
    whole, fraction = divmod(jd + 0.5, 1)
    ticks_in_second = 10**decimals
    ticks = round(fraction * SECONDS_IN_DAY * ticks_in_second)
    carry, ticks = divmod(ticks, SECONDS_IN_DAY * ticks_in_second)
    year, month, day = year_month_day(int(whole) + carry, calendar)
    seconds, ticks = divmod(ticks, ticks_in_second)
    minutes, second = divmod(seconds, 60)
    hour, minute = divmod(minutes, 60)
    sign = "-" if year < 0 else ""
    text = f"{sign}{abs(year):04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}"
    return f"{text}.{ticks:0{decimals}}" if decimals else text


def _days_before(months: int) -> int:
    """The number of days in the first ``months`` months, counting from March."""
    return (DAYS_IN_5_MONTHS * months + 2) // 5
