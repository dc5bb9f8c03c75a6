"""What a column's header means: the one table of synonyms, and units in headers."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

_UNIT_WORDS = {
    "min": "min mins minute minutes minuten minuti minutos minuto minuter minuty minut мин",
    "s": "s sec secs sek seg second seconds sekunden secondes secondi segundos seconden sekundy "
    "sekunder с сек",
    "ms": "ms msec millisecond milliseconds",
    "h": "h hr hours",
}
UNIT_OF_WORD = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}

# Headers without case, accents, spaces or punctuation. Earlier ones win, except for the time.
_SYNONYMS = {
    "time": """rt tr retentiontime rettime rtime retentiontimes retntime rettm averagert
        rowretentiontime peakretentiontime componentrt centerx tmean rtmed apexrt rtapex apex
        peakrt rtquery 1stdimensiontime firstdimensiontime rt1d 1drt 1tr retentionszeit retzeit rz
        tempsderetention tempsretention tiempoderetencion tiemporetencion tempodiritenzione
        tempoderetencao retentietijd retentionstid retensjonstid retentioaika czasretencji
        retencnicas retenciosido
        времяудерживания χρονοςκατακρατησης 保持時間 保留时间""",
    "index": """retentionindex ri lri ki rti kovatsindex kovats kovatsri kovatsrti
        linearretentionindex kovatsretentionindex retindex retentionindices averageri componentri
        riexp expri experimentalri ricalc calcri calculatedri rical measuredri rimeasured riobs
        observedri lriexp lricalc kiexp kicalc ai arithmeticindex retentionsindex indicederetention
        indicederetencion indicediritenzione indicederetencao retentieindex indeksretencji
        retencniindex индексудерживания ir irl rowri index""",
    "name": """name compoundname compound componentname component metabolitename peakname
        libraryid hitname analyte analytename substance substancename metabolite constituent
        constituents compounds components nameasprinted odorant chemicalname identification
        preferredannotationcompoundname rowidentitymainid annotation tentativename verbindung
        substanz stoff komponente bezeichnung substanzname nom compose nomducompose nombre
        compuesto nome composto naam verbinding nazwa zwiazek nazev navn namn nimi название
        вещество компонент nameofhydrocarbon hydrocarbon marker standard title 化合物名""",
    "cas": "cas casno casnumber casrn casnr casnummer numerocas ncas nocas casregistrynumber casid",
    "inchikey": "inchikey standardinchikey",
    "structure": "smiles isomericsmiles canonicalsmiles structure inchi standardinchi",
    "formula": "formula molecularformula molformula summenformel formel formule formulabrute",
    "area": """area peakarea componentarea corrarea areacounts absolutearea totalarea flache
        flaeche peakflache aire surface oppervlakte powierzchnia plocha площадь 面積 峰面积""",
    "area_percent": """areapercent relareapercent relarea relativearea relativeareapercent
        peakareapercent areapct pcttotal percentoftotal percentarea areasumpercent flachepercent
        airepercent percent contentpercent compositionpercent""",
    "height": """height peakheight componentheight hohe hauteur altura altezza hoogte intensity
        abundance response signalintensity tic высота""",
    "spectrum": "spectrum spectra eispectrum massspectrum ms1spectrum spektrum",
    "carbon": """carbonnumber carbonnumbers carbons carbon carbonno carbonatoms numberofcarbons
        numberofcarbonatoms carboncount chainlength cnumber cno cn nc ncarbons kohlenstoffzahl
        czahl catome nombredecarbones nombredecarbone numerodecarbonos numerodicarboni carbonos
        carbone koolstofgetal alkane alkanes nalkane nalkanes alkan nalkan alkane alcane alcano
        alcanos alkaan fame num c n z""",
    "sample": """sample samplename sampleid probe probenname echantillon muestra campione amostra
        monster injectionname""",
    "file": "filename datafile datafilename file datei",
    "sheet": "sheet",
    "signal": "signal channel detector",
    "batch": "batch batchid",
    "order": "injectionorder runorder analyticalorder seqline",
    "phase": "phaseclass phase stationaryphase column columnname columntype saule colonne",
    "temperature": "temperaturec temperature columntemperature temp tc",
    "serial": "peak peakno peaknumber pk no nr id rowid number",
}
_RANKS = {
    role: {word: rank for rank, word in reversed(list(enumerate(words.split())))}
    for role, words in _SYNONYMS.items()
}
_PLAIN_TIME = {
    *"time times zeit temps tiempo tempo tijd tid czas время t ret retention".split(),
    "",  # a header that is only a unit, such as "Minutes"
}
_NOT_THE_MEASURED_VALUE = {
    *"""start end stop from to begin left right max maximum minimum low high range window delta
    diff difference dev error err shift std sd stdev tol tolerance lib library lit literature ref
    reference expected predicted theoretical nist adams db rel relative adjusted corrected net
    holdup dead similarity score matched match 2nd second2 2d input unit width method scale
    status uncertainty offset drift rungs warning consensus""".split()
}
# Programs whose exports are in minutes without saying so.
_ALWAYS_MINUTES = {"rowretentiontime", "centerx", "componentrt", "tmean"}
_BRACKETED = re.compile(r"\([^)]*\)|\[[^\]]*\]")


@lru_cache(maxsize=4096)
def words(header: str) -> tuple[str, ...]:
    text = unicodedata.normalize("NFKD", header[:200].replace("%", " percent "))
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    text = re.sub(r"(?i)^rtin(?=seconds|minutes)", "rt ", text)
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)
    return tuple(re.findall(r"[^\W_]+", text.lower()))


def squash(header: str) -> str:
    return "".join(words(header))


def _without_unit(header: str) -> tuple[list[str], str | None]:
    parts = list(words(header))
    if "dimension" in parts and parts[0] == "second":
        parts[0] = "2nd"
    units = [UNIT_OF_WORD[part] for part in parts if part in UNIT_OF_WORD]
    # "RT MS" and "RT H" name a detector or a sample, not a unit.
    if units and units[0] in ("ms", "h") and not re.search(r"[(\[_/ ](ms|h|milli)", header):
        return parts, None
    if not units and squash(header) in ("rtmin", "rtsec", "trmin"):
        return ["rt"], UNIT_OF_WORD[squash(header)[2:]]
    rest = [part for part in parts if part not in UNIT_OF_WORD]
    if units:
        rest = [part for part in rest if part not in ("in", "en", "em")]
    return rest, units[0] if units else None


def unit_in(header: str) -> str | None:
    return _without_unit(header)[1] or ("min" if squash(header) in _ALWAYS_MINUTES else None)


def unit_named(cell: str) -> str | None:
    """The time unit that a cell such as "[min]" holds and nothing else."""
    rest, unit = _without_unit(cell)
    return None if rest else unit


@lru_cache(maxsize=4096)
def time_rank(header: str) -> int | None:
    """0 for a usual name of the retention time, more for a looser one, else None."""
    parts, unit = _without_unit(header)
    squashed = "".join(parts)
    if squashed in _RANKS["time"]:
        return 0
    if header == "predicted_rt":  # ours, and the last resort
        return 3
    if _NOT_THE_MEASURED_VALUE.intersection(parts) or len(parts) > 5 or ":" in header.rstrip(":"):
        return None
    if {"rt", "tr", "rt1", "rt2"}.intersection(parts) or any(
        len(name) > 6 and name in squashed for name in _RANKS["time"]
    ):
        return 1
    return 2 if squashed in _PLAIN_TIME and (squashed or unit) else None


def first_named(headers: Sequence[str], squashed_names: Sequence[str]) -> int | None:
    return next((i for i, header in enumerate(headers) if squash(header) in squashed_names), None)


def best_time_column(headers: Sequence[str]) -> int | None:
    ranks = time_columns(headers)
    return min(ranks, key=ranks.__getitem__, default=None)


def time_columns(headers: Sequence[str]) -> dict[int, int]:
    """The rank of each column that may hold retention times, by position."""
    squashed = [squash(header) for header in headers]
    ranks = {}
    for position, header in enumerate(headers):
        lower_bound = squashed[position].endswith("min") and (
            squashed[position][:-3] + "max" in squashed
        )
        rank = time_rank(header)
        if rank is not None and not lower_bound:
            ranks[position] = rank
    return ranks


@lru_cache(maxsize=16384)
def _role_rank(header: str, role: str) -> int | None:
    ranks = _RANKS[role]
    if squash(header) in ranks:
        return ranks[squash(header)]
    parts = set(words(header))
    if _NOT_THE_MEASURED_VALUE & parts or (role != "area_percent" and "percent" in parts):
        return None
    bare = squash(_BRACKETED.sub("", header))
    if bare in ranks:
        return len(ranks) + ranks[bare]
    if role == "index" and (parts & {"ri", "lri", "ki"} or "retentionindex" in bare):
        return 3 * len(ranks)
    return None


def columns_for(headers: Sequence[str], role: str) -> list[int]:
    """Positions of the columns that play a role, the best first."""
    ranked = [(_role_rank(header, role), position) for position, header in enumerate(headers)]
    return [position for _, position in sorted(pair for pair in ranked if pair[0] is not None)]


def count_known(cells: Sequence[str]) -> int:
    """How many cells of a row read as headers."""
    return sum(
        time_rank(cell) is not None or any(_role_rank(cell, role) is not None for role in _RANKS)
        for cell in cells[:100]
        if cell
    )


def is_synonym(header: str) -> bool:
    """Whether a phrase is, whole, the name of a known column."""
    return any(squash(header) in ranks for ranks in _RANKS.values())
