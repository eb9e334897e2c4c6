"""Tells a list of whole Chinese, Japanese or Korean names from one name whose parts are set apart."""

from __future__ import annotations

from mlbib_core.base.patterns import lazy_pattern

# The commonest Chinese family names, simplified and then traditional.
_FAMILY_NAMES = (
    "王李张刘陈杨黄赵吴周徐孙马朱胡郭何高林罗郑梁谢宋唐许韩冯邓曹彭曾肖萧田董袁潘于蒋蔡余杜叶程苏魏吕丁任沈姚卢姜崔"
    "钟谭陆汪范金石廖贾夏韦付傅方白邹孟熊秦邱江尹薛闫阎段雷侯龙史陶黎贺顾毛郝龚邵万钱严覃武戴莫孔向汤常温康施文牛樊"
    "葛邢安齐易乔伍庞颜倪庄聂章鲁岳翟殷詹申耿关兰焦俞左柳甘祝包宁尚符舒阮柯纪梅童凌毕单季裴霍涂成苗谷盛曲翁冉骆蓝路"
    "游辛靳管柴蒙鲍华喻祁蒲房滕屈饶解牟艾尤时穆卓古吉缪简车项连褚娄窦戚岑景党费卜冷晏席卫米柏宗瞿桂佟应臧闵洪赖"
    "張劉陳楊黃趙吳孫馬羅鄭謝許韓馮鄧蕭蔣葉蘇呂盧鍾譚陸賈韋鄒閻龍賀顧龔萬錢嚴湯溫齊喬龐顏莊聶魯關蘭紀畢駱藍簡連賴"
)
_LONG_FAMILY_NAME = lazy_pattern(
    "欧阳|歐陽|司[马馬徒]|[诸諸]葛|上官|[东東]方|皇甫|尉迟|公孙|慕容|长孙|宇文|夏侯|令狐|端木|申屠|钟离|范姜|張簡"
    "|남궁|황보|제갈|선우|독고|사공|서문"
)
_JAPANESE_ENDINGS = "田井橋村本藤野原木口島沢澤崎谷岡塚上尾子"  # of family names
_KANA = lazy_pattern("[\u3040-\u30ff]+")


def are_whole_names(parts: list[str], language: str, *, has_commas: bool) -> bool:
    """Whether CJK words between commas or spaces can only be a name each. `language` is the entry's base tag."""
    if any(len(part) < 2 or _KANA.fullmatch(part.replace(" ", "")) for part in parts):  # a reading, or a foreign name
        return False
    if len(parts) > 2:
        return language != "ja" or all(len(part) > 2 for part in parts)
    first, second = parts
    if " " in first and " " in second:
        return True
    if _LONG_FAMILY_NAME.fullmatch(first):
        return False
    if "\uac00" <= first[0] <= "\ud7af":
        return len(first) > 2 or has_commas  # any other Korean family name has one syllable
    if has_commas and len(first) > 3 and len(second) > 2:
        return True
    is_chinese = language == "zh" or (has_commas and language != "ja")
    starts = all(part[0] in _FAMILY_NAMES or _LONG_FAMILY_NAME.match(part) for part in parts)
    return is_chinese and starts and first[-1] not in _JAPANESE_ENDINGS
